\* Source Pyomo model name=game *\

min 
cost:
+5 ONE_VAR_CONSTANT
-3 x
+1 y
+1 g
-1 n
+1 f
-1 b

s.t.

c_u_own_:
+1 x
-1 y
<= 1

r_l_band_:
+1 x
+1 b
>= 1

r_u_band_:
+1 x
+1 b
<= 4

c_e_tie_:
-1 x
+1 g
= -7

c_u_floor_:
+1 n
+1 f
<= 0

bounds
   1 <= ONE_VAR_CONSTANT <= 1
   0 <= x <= +inf
   0 <= y <= 9
   -inf <= g <= +inf
   -3 <= n <= -1
   2 <= f <= 2
   0 <= b <= 1
general
  x
  y
  g
  n
binary
  b
end
