.subckt cc_typ io x ref R=1 C=1
C1 io ref 1p
.ends
.subckt cc_min io x ref R=1 C=1
C1 io ref 0.8p
.ends
