\ File written by HiGHS .lp file handler
min
 obj: +1 pick_a +3 pick_b +1 pick_c +3 a_rather_long_name  +1
st
 one: +1 pick_a +1 pick_b = +1
 somelo: +1 pick_b +1 pick_c +1 a_rather_long_name >= +1
 someup: +1 pick_b +1 pick_c +1 a_rather_long_name <= +2
bounds
 pick_a <= 1
 pick_b <= 1
 pick_c <= 1
 a_rather_long_name <= 1
bin
 pick_a
 pick_b
 pick_c
 a_rather_long_name
gen
semi
end
