\ SCIP STATISTICS
\   Problem name     : pick-glpk
\   Variables        : 4 (4 binary, 0 integer, 0 implicit integer, 0 continuous)
\   Constraints      : 2
Minimize
 Obj: +1 pick_c +1 pick_a +3 pick_b +3 a_rather_long_name +1
Subject to
 one: +1 pick_a +1 pick_b = +1
 some_lhs: +1 pick_b +1 pick_c +1 a_rather_long_name >= +1
 some_rhs: +1 pick_b +1 pick_c +1 a_rather_long_name <= +2
Bounds
 0 <= pick_c <= 1
 0 <= pick_a <= 1
 0 <= pick_b <= 1
 0 <= a_rather_long_name <= 1
Binaries
 pick_c pick_a pick_b a_rather_long_name
End
