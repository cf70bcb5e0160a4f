* Resistive stand-in for a buffer
.subckt buf_typ A_signal my_drive my_enable my_receive A_puref A_pdref my_ref
R1 A_signal 0 1e6
R2 my_drive A_signal 50
R3 my_enable A_signal 1e6
R4 my_receive A_signal 1e6
R5 A_puref A_signal 1e6
R6 A_pdref A_signal 1e6
R7 my_ref A_signal 1e6
.ends buf_typ
