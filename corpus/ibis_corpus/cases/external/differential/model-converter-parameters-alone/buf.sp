* Resistive stand-in for a buffer
.subckt buf_typ A_signal_pos A_signal_neg my_drive my_enable A_puref A_pdref my_ref
R1 A_signal_pos 0 1e6
R2 A_signal_neg A_signal_pos 50
R3 my_drive A_signal_pos 1e6
R4 my_enable A_signal_pos 1e6
R5 A_puref A_signal_pos 1e6
R6 A_pdref A_signal_pos 1e6
R7 my_ref A_signal_pos 1e6
.ends buf_typ
