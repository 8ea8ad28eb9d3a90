\ SCIP STATISTICS
\   Problem name     : game-glpk
\   Variables        : 6 (1 binary, 4 integer, 0 implicit integer, 1 continuous)
\   Constraints      : 5
Minimize
 Obj: -1 b +1 g +1 y -3 x -1 n +1 f +5
Subject to
 own: +1 x -1 y <= +1
 band_lhs: +1 x +1 b >= +1
 band_rhs: +1 x +1 b <= +4
 tie: -1 x +1 g = -7
 floor: +1 n +1 f <= +0
 spare: +1 x +1 y <= +99
Bounds
 0 <= b <= 1
 g free
 0 <= y <= 9
 -3 <= n <= -1
 2 <= f <= 2
Binaries
 b
Generals
 g y x n
End
