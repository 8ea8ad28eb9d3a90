Model status
Optimal

# Primal solution values
Feasible
Objective 3
Objective_bound 3
MIP_rel_gap 0
# Columns -2 sparse
pick_a 1 0
pick_c 1 2
