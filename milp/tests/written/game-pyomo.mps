* Source:     Pyomo MPS Writer
* Format:     Free MPS
*
NAME game
OBJSENSE
 MIN
ROWS
 N  cost
 L  c_u_own_
 G  r_l_band_
 L  r_u_band_
 E  c_e_tie_
 L  c_u_floor_
 E  c_e_ONE_VAR_CONSTANT
COLUMNS
     x cost -3
     x c_u_own_ 1
     x r_l_band_ 1
     x r_u_band_ 1
     x c_e_tie_ -1
     y cost 1
     y c_u_own_ -1
     g cost 1
     g c_e_tie_ 1
     n cost -1
     n c_u_floor_ 1
     f cost 1
     f c_u_floor_ 1
     b cost -1
     b r_l_band_ 1
     b r_u_band_ 1
     ONE_VAR_CONSTANT cost 5
     ONE_VAR_CONSTANT c_e_ONE_VAR_CONSTANT 1
RHS
     RHS c_u_own_ 1
     RHS r_l_band_ 1
     RHS r_u_band_ 4
     RHS c_e_tie_ -7
     RHS c_u_floor_ 0
     RHS c_e_ONE_VAR_CONSTANT 1
BOUNDS
 LI BOUND x 0
 UI BOUND x 10E20
 LI BOUND y 0
 UI BOUND y 9
 LI BOUND g -10E20
 UI BOUND g 10E20
 LI BOUND n -3
 UI BOUND n -1
 LO BOUND f 2
 UP BOUND f 2
 BV BOUND b
ENDATA
