* Source:     Pyomo MPS Writer
* Format:     Free MPS
*
NAME pick
OBJSENSE
 MIN
ROWS
 N  cost
 E  c_e_one_
 G  r_l_some_
 L  r_u_some_
 E  c_e_ONE_VAR_CONSTANT
COLUMNS
     pick(a_u) cost 1
     pick(a_u) c_e_one_ 1
     pick(b_u) cost 3
     pick(b_u) c_e_one_ 1
     pick(b_u) r_l_some_ 1
     pick(b_u) r_u_some_ 1
     pick(c_u) cost 1
     pick(c_u) r_l_some_ 1
     pick(c_u) r_u_some_ 1
     d cost 3
     d r_l_some_ 1
     d r_u_some_ 1
     ONE_VAR_CONSTANT cost 1
     ONE_VAR_CONSTANT c_e_ONE_VAR_CONSTANT 1
RHS
     RHS c_e_one_ 1
     RHS r_l_some_ 1
     RHS r_u_some_ 2
     RHS c_e_ONE_VAR_CONSTANT 1
BOUNDS
 BV BOUND pick(a_u)
 BV BOUND pick(b_u)
 BV BOUND pick(c_u)
 BV BOUND d
ENDATA
