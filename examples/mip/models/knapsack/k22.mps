NAME          k22
ROWS
 N  cost
 L  r0
 L  r1
 L  r2
COLUMNS
    x0        cost               -73   r0                  40
    x0        r1                  91   r2                  66
    x1        cost               -58   r0                  85
    x1        r1                  29   r2                  27
    x2        cost               -59   r0                  79
    x2        r1                  39   r2                  56
    x3        cost               -55   r0                  26
    x3        r1                  91   r2                  22
    x4        cost               -53   r0                  57
    x4        r1                  29   r2                  14
    x5        cost               -69   r0                  87
    x5        r1                  76   r2                  27
    x6        cost               -78   r0                  70
    x6        r1                  59   r2                  73
    x7        cost               -64   r0                  90
    x7        r1                  11   r2                  37
    x8        cost               -93   r0                  84
    x8        r1                  95   r2                  43
    x9        cost               -63   r0                  18
    x9        r1                  18   r2                  96
    x10       cost               -64   r0                  87
    x10       r1                  30   r2                  65
    x11       cost               -69   r0                  11
    x11       r1                  85   r2                  90
    x12       cost               -63   r0                  70
    x12       r1                  15   r2                  48
    x13       cost               -60   r0                  43
    x13       r1                  48   r2                  63
    x14       cost               -65   r0                  80
    x14       r1                  13   r2                  74
    x15       cost               -51   r0                  39
    x15       r1                  44   r2                  59
    x16       cost               -65   r0                  34
    x16       r1                  70   r2                  83
    x17       cost               -86   r0                  70
    x17       r1                  86   r2                  54
    x18       cost               -88   r0                  79
    x18       r1                  59   r2                  78
    x19       cost               -79   r0                  80
    x19       r1                  64   r2                  84
    x20       cost               -76   r0                  70
    x20       r1                  60   r2                  62
    x21       cost               -78   r0                  60
    x21       r1                  83   r2                  84
RHS
    rhs       r0                 679
    rhs       r1                 597
    rhs       r2                 652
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
 BV bnd       x14
 BV bnd       x15
 BV bnd       x16
 BV bnd       x17
 BV bnd       x18
 BV bnd       x19
 BV bnd       x20
 BV bnd       x21
ENDATA
