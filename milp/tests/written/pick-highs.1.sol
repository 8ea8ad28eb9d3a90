Columns
    Index Status        Lower        Upper       Primal         Dual  Type        Name
        0                   0            1            1               Integer     pick_a
        1                   0            1           -0               Integer     pick_b
        2                   0            1            1               Integer     pick_c
        3                   0            1           -0               Integer     a_rather_long_name
Rows
    Index Status        Lower        Upper       Primal         Dual  Name
        0                   1            1            1               one
        1                   1            2            1               some

Model status: Optimal

Objective value: 3
Objective bound: 3
MIP rel gap: 0%
