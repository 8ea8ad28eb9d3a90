NAME          k18
ROWS
 N  cost
 L  r0
 L  r1
 L  r2
COLUMNS
    x0        cost               -55   r0                  17
    x0        r1                  75   r2                  39
    x1        cost               -42   r0                  21
    x1        r1                  57   r2                  13
    x2        cost               -58   r0                  20
    x2        r1                  79   r2                  32
    x3        cost               -63   r0                  56
    x3        r1                  66   r2                  51
    x4        cost               -58   r0                  31
    x4        r1                  74   r2                  32
    x5        cost               -70   r0                  95
    x5        r1                  44   r2                  27
    x6        cost               -63   r0                  49
    x6        r1                  14   r2                  75
    x7        cost               -51   r0                  42
    x7        r1                  13   r2                  75
    x8        cost               -82   r0                  87
    x8        r1                  56   r2                  56
    x9        cost               -69   r0                  37
    x9        r1                  69   r2                  75
    x10       cost               -93   r0                  87
    x10       r1                  50   r2                  96
    x11       cost               -68   r0                  14
    x11       r1                  58   r2                  81
    x12       cost               -77   r0                  84
    x12       r1                  64   r2                  33
    x13       cost               -92   r0                  97
    x13       r1                  77   r2                  67
    x14       cost               -56   r0                  30
    x14       r1                  31   r2                  63
    x15       cost               -89   r0                  65
    x15       r1                  81   r2                  77
    x16       cost               -71   r0                  91
    x16       r1                  32   r2                  56
    x17       cost               -80   r0                  60
    x17       r1                  40   r2                  85
RHS
    rhs       r0                 491
    rhs       r1                 490
    rhs       r2                 516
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
ENDATA
