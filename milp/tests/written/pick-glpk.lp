\* Problem: pick *\

Minimize
 cost: + pick_a + 3 pick_b + pick_c + 3 a_rather_long_name
\* constant term = 1 *\

Subject To
 one: + pick_a + pick_b = 1
 some: + pick_b + pick_c + a_rather_long_name - ~r_3 = 1

Bounds
 0 <= ~r_3 <= 1
 0 <= pick_a <= 1
 0 <= pick_b <= 1
 0 <= pick_c <= 1
 0 <= a_rather_long_name <= 1

Generals
 pick_a
 pick_b
 pick_c
 a_rather_long_name

End
