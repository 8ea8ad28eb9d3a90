c Problem:    pick-glpk
c Rows:       3
c Columns:    4
c Non-zeros:  9
c Status:     INTEGER OPTIMAL
c Objective:  cost = 3 (MINimum)
c
s mip 3 4 o 3
i 1 3
i 2 1
i 3 1
j 1 1
j 2 0
j 3 1
j 4 0
e o f
