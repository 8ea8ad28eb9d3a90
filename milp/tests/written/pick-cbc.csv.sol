name,solution
pick_a,1
pick_b,0
pick_c,1
a_rather_long_name,0
