\ Example 2.6 of the thesis, after Moore and Bard. The optimum is -22, at x = 2 and y = 2.
Minimize
 leader: -x - 10 y
Subject To
 a: -25 x + 20 y <= 30
 b: x + 2 y <= 10
 c: 2 x - y <= 15
 d: 2 x + 10 y >= 15
Bounds
 x free
 y free
General
 x y
End
