Model status
Optimal

# Primal solution values
Feasible
Objective 3
Objective_bound 3
MIP_rel_gap 0
# Columns 4
pick_a 1
pick_b 0
pick_c 1
a_rather_long_name 0
# Rows 2
one 1
some 1

# Dual solution values
None

# Basis
HiGHS_basis_file v2
None
