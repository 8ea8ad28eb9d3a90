NAME          k14
ROWS
 N  cost
 L  r0
 L  r1
 L  r2
COLUMNS
    x0        cost               -71   r0                  27
    x0        r1                  59   r2                  93
    x1        cost               -83   r0                  82
    x1        r1                  65   r2                  79
    x2        cost               -46   r0                  18
    x2        r1                  87   r2                  11
    x3        cost               -51   r0                  42
    x3        r1                  10   r2                  58
    x4        cost               -83   r0                  25
    x4        r1                  99   r2                  97
    x5        cost               -60   r0                  73
    x5        r1                  67   r2                  37
    x6        cost               -72   r0                  67
    x6        r1                  44   r2                  64
    x7        cost               -58   r0                  70
    x7        r1                  39   r2                  13
    x8        cost               -89   r0                  93
    x8        r1                  85   r2                  77
    x9        cost               -45   r0                  58
    x9        r1                  23   r2                  38
    x10       cost               -60   r0                  36
    x10       r1                  50   r2                  66
    x11       cost               -40   r0                  22
    x11       r1                  13   r2                  73
    x12       cost               -65   r0                  72
    x12       r1                  12   r2                  80
    x13       cost               -38   r0                  13
    x13       r1                  13   r2                  39
RHS
    rhs       r0                 349
    rhs       r1                 333
    rhs       r2                 412
BOUNDS
 BV bnd       x0
 BV bnd       x1
 BV bnd       x2
 BV bnd       x3
 BV bnd       x4
 BV bnd       x5
 BV bnd       x6
 BV bnd       x7
 BV bnd       x8
 BV bnd       x9
 BV bnd       x10
 BV bnd       x11
 BV bnd       x12
 BV bnd       x13
ENDATA
