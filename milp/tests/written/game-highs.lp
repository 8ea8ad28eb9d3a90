\ File written by HiGHS .lp file handler
min
 obj: -3 x +1 y +1 g -1 n +1 f -1 b  +5
st
 own: +1 x -1 y <= +1
 bandlo: +1 x +1 b >= +1
 bandup: +1 x +1 b <= +4
 tie: -1 x +1 g = -7
 floor: +1 n +1 f <= +0
 spare: +1 x +1 y <= +99
bounds
 y <= 9
 g free
 -3 <= n <= -1
 f = 2
 b <= 1
bin
 b
gen
 x
 y
 g
 n
semi
end
