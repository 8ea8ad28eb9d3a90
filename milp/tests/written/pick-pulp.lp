\* pick *\
Minimize
OBJ: __dummy
Subject To
_C1: pick_a + pick_b = 1
_C2: a_rather_long_name + pick_b + pick_c >= 1
_C3: a_rather_long_name + pick_b + pick_c <= 2
Bounds
 __dummy = 0
Binaries
a_rather_long_name
pick_a
pick_b
pick_c
End
