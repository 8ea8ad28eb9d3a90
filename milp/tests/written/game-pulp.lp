\* game *\
Minimize
OBJ: - b + f + g - n - 3 x + y
Subject To
_C1: b + x >= 1
_C2: b + x <= 4
_C3: g - x = -7
_C4: f + n <= 0
own: x - y <= 1
Bounds
 f = 2
 g free
 -3 <= n <= -1
 0 <= x
 0 <= y <= 9
Generals
g
n
x
y
Binaries
b
End
