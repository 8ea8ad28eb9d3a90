NAME          f4
ROWS
 N  cost
 E  r0
 E  r1
 E  r2
 E  r3
 E  r4
 E  r5
 E  r6
 L  r7
 L  r8
 L  r9
 L  r10
COLUMNS
    x0        cost                44   r7                 -41
    x1        cost                41   r8                 -32
    x2        cost                65   r9                 -49
    x3        cost                75   r10                -40
    x4        cost              2.75   r0                   1
    x4        r7                   1
    x5        cost              6.75   r1                   1
    x5        r7                   1
    x6        cost               6.5   r2                   1
    x6        r7                   1
    x7        cost              0.75   r3                   1
    x7        r7                   1
    x8        cost              2.25   r4                   1
    x8        r7                   1
    x9        cost               4.5   r5                   1
    x9        r7                   1
    x10       cost              4.75   r6                   1
    x10       r7                   1
    x11       cost              3.25   r0                   1
    x11       r8                   1
    x12       cost               2.5   r1                   1
    x12       r8                   1
    x13       cost               6.5   r2                   1
    x13       r8                   1
    x14       cost              1.75   r3                   1
    x14       r8                   1
    x15       cost               7.0   r4                   1
    x15       r8                   1
    x16       cost              1.25   r5                   1
    x16       r8                   1
    x17       cost               2.5   r6                   1
    x17       r8                   1
    x18       cost               2.0   r0                   1
    x18       r9                   1
    x19       cost               0.5   r1                   1
    x19       r9                   1
    x20       cost               7.0   r2                   1
    x20       r9                   1
    x21       cost               5.5   r3                   1
    x21       r9                   1
    x22       cost              6.75   r4                   1
    x22       r9                   1
    x23       cost               2.5   r5                   1
    x23       r9                   1
    x24       cost              6.75   r6                   1
    x24       r9                   1
    x25       cost               2.5   r0                   1
    x25       r10                  1
    x26       cost               2.0   r1                   1
    x26       r10                  1
    x27       cost              1.75   r2                   1
    x27       r10                  1
    x28       cost              2.75   r3                   1
    x28       r10                  1
    x29       cost              2.75   r4                   1
    x29       r10                  1
    x30       cost               5.5   r5                   1
    x30       r10                  1
    x31       cost              7.25   r6                   1
    x31       r10                  1
RHS
    rhs       r0                  12
    rhs       r1                  14
    rhs       r2                   8
    rhs       r3                  17
    rhs       r4                  20
    rhs       r5                   9
    rhs       r6                   7
BOUNDS
 BV bnd       x0
 BV bnd       x1
 BV bnd       x2
 BV bnd       x3
ENDATA
