\* Problem: game *\

Minimize
 cost: - 3 x + y + g - n + f - b
\* constant term = 5 *\

Subject To
 own: + x - y <= 1
 band: + x + b - ~r_3 = 1
 tie: - x + g = -7
 floor: + n + f <= -0
 spare: + x + y <= 99

Bounds
 0 <= ~r_3 <= 3
 0 <= y <= 9
 g free
 -3 <= n <= -1
 f = 2
 0 <= b <= 1

Generals
 x
 y
 g
 n
 b

End
