Optimal - objective value 3.00000000
      0 pick_a                           1                       1
      1 pick_b                           0                       3
      2 pick_c                           1                       1
      3 a_rather_long_name               0                       3
