\* Source Pyomo model name=pick *\

min 
cost:
+1 ONE_VAR_CONSTANT
+1 pick(a_u)
+3 pick(b_u)
+1 pick(c_u)
+3 d

s.t.

c_e_one_:
+1 pick(a_u)
+1 pick(b_u)
= 1

r_l_some_:
+1 pick(b_u)
+1 pick(c_u)
+1 d
>= 1

r_u_some_:
+1 pick(b_u)
+1 pick(c_u)
+1 d
<= 2

bounds
   1 <= ONE_VAR_CONSTANT <= 1
   0 <= pick(a_u) <= 1
   0 <= pick(b_u) <= 1
   0 <= pick(c_u) <= 1
   0 <= d <= 1
binary
  pick(a_u)
  pick(b_u)
  pick(c_u)
  d
end
