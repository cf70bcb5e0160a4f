.subckt lead p1 b1 p2 b2 ref
L1 p1 b1 2n
L2 p2 b2 3n
C1 b1 0 0.4p
.ends
