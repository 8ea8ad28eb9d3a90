\Problem name: game-glpk

Minimize
OBJROW: -3 x + y + g - n + f - b
Subject To
own:  x - y <= 1
band:  x + b <= 4
band_low: x + b >= 1
tie:  - x + g = -7
floor:  n + f <= 0
spare:  x + y <= 99
Bounds
 0 <= y <= 9
 g Free
 -3 <= n <= -1
 2 <= f <= 2
 0 <= b <= 1
Integers
x y g n b 
End
