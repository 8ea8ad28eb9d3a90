Problem:    pick-glpk
Rows:       3
Columns:    4 (4 integer, 4 binary)
Non-zeros:  9
Status:     INTEGER OPTIMAL
Objective:  cost = 3 (MINimum)

   No.   Row name        Activity     Lower bound   Upper bound
------ ------------    ------------- ------------- -------------
     1 cost                        3                             
     2 one                         1             1             = 
     3 some                        1             1             2 

   No. Column name       Activity     Lower bound   Upper bound
------ ------------    ------------- ------------- -------------
     1 pick_a       *              1             0             1 
     2 pick_b       *              0             0             1 
     3 pick_c       *              1             0             1 
     4 a_rather_long_name
                    *              0             0             1 

Integer feasibility conditions:

KKT.PE: max.abs.err = 0.00e+00 on row 0
        max.rel.err = 0.00e+00 on row 0
        High quality

KKT.PB: max.abs.err = 0.00e+00 on row 0
        max.rel.err = 0.00e+00 on row 0
        High quality

End of output
