\Problem name: pick-glpk

Minimize
OBJROW: pick_a + 3 pick_b + pick_c + 3 a_rather_long_name
Subject To
one:  pick_a + pick_b = 1
some:  pick_b + pick_c + a_rather_long_name <= 2
some_low: pick_b + pick_c + a_rather_long_name >= 1
Bounds
 0 <= pick_a <= 1
 0 <= pick_b <= 1
 0 <= pick_c <= 1
 0 <= a_rather_long_name <= 1
Integers
pick_a pick_b pick_c a_rather_long_name 
End
