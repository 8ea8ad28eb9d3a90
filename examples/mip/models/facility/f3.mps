NAME          f3
ROWS
 N  cost
 E  r0
 E  r1
 E  r2
 E  r3
 E  r4
 E  r5
 L  r6
 L  r7
 L  r8
COLUMNS
    x0        cost                70   r6                 -30
    x1        cost                56   r7                 -32
    x2        cost                75   r8                 -35
    x3        cost              2.25   r0                   1
    x3        r6                   1
    x4        cost               2.0   r1                   1
    x4        r6                   1
    x5        cost               6.0   r2                   1
    x5        r6                   1
    x6        cost              4.25   r3                   1
    x6        r6                   1
    x7        cost              4.75   r4                   1
    x7        r6                   1
    x8        cost               7.0   r5                   1
    x8        r6                   1
    x9        cost              4.75   r0                   1
    x9        r7                   1
    x10       cost              4.25   r1                   1
    x10       r7                   1
    x11       cost               3.5   r2                   1
    x11       r7                   1
    x12       cost               5.5   r3                   1
    x12       r7                   1
    x13       cost              7.25   r4                   1
    x13       r7                   1
    x14       cost               1.5   r5                   1
    x14       r7                   1
    x15       cost              2.25   r0                   1
    x15       r8                   1
    x16       cost               5.5   r1                   1
    x16       r8                   1
    x17       cost               1.5   r2                   1
    x17       r8                   1
    x18       cost              7.25   r3                   1
    x18       r8                   1
    x19       cost               4.5   r4                   1
    x19       r8                   1
    x20       cost               3.5   r5                   1
    x20       r8                   1
RHS
    rhs       r0                  12
    rhs       r1                   9
    rhs       r2                  16
    rhs       r3                  20
    rhs       r4                   7
    rhs       r5                   5
BOUNDS
 BV bnd       x0
 BV bnd       x1
 BV bnd       x2
ENDATA
