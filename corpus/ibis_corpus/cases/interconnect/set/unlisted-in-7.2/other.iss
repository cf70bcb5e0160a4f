.subckt other t1 t2
R1 t1 t2 0.1
.ends other
