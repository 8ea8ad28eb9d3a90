NAME          c16
ROWS
 N  cost
 G  r0
 G  r1
 G  r2
 G  r3
 G  r4
 G  r5
 G  r6
 G  r7
 G  r8
 G  r9
 G  r10
 G  r11
 G  r12
 G  r13
 G  r14
 G  r15
 G  r16
 G  r17
 G  r18
 G  r19
 G  r20
 G  r21
 G  r22
 G  r23
 G  r24
 G  r25
 G  r26
 G  r27
 G  r28
 G  r29
 G  r30
 G  r31
COLUMNS
    x0        cost               3.5   r2                   1
    x0        r3                   1   r4                   1
    x0        r6                   1   r10                  1
    x0        r25                  1   r29                  1
    x1        cost               3.0   r1                   1
    x1        r13                  1   r19                  1
    x1        r22                  1
    x2        cost               4.0   r12                  1
    x2        r23                  1   r27                  1
    x3        cost               3.0   r6                   1
    x3        r8                   1   r12                  1
    x3        r19                  1   r23                  1
    x3        r28                  1   r29                  1
    x4        cost               4.5   r16                  1
    x5        cost               4.5   r8                   1
    x5        r21                  1   r24                  1
    x5        r28                  1
    x6        cost               4.5   r4                   1
    x6        r5                   1   r16                  1
    x6        r20                  1   r30                  1
    x7        cost               4.5   r1                   1
    x7        r7                   1   r8                   1
    x7        r9                   1   r19                  1
    x7        r22                  1   r24                  1
    x7        r25                  1   r30                  1
    x8        cost               3.5   r0                   1
    x8        r3                   1   r6                   1
    x8        r7                   1   r11                  1
    x8        r15                  1   r17                  1
    x8        r21                  1   r28                  1
    x8        r30                  1
    x9        cost               3.0   r1                   1
    x9        r10                  1   r13                  1
    x9        r18                  1   r26                  1
    x9        r31                  1
    x10       cost               4.5   r2                   1
    x10       r3                   1   r12                  1
    x10       r14                  1   r20                  1
    x10       r27                  1
    x11       cost               3.0   r0                   1
    x11       r5                   1   r13                  1
    x11       r14                  1   r22                  1
    x11       r26                  1   r31                  1
    x12       cost               4.5   r0                   1
    x12       r9                   1   r18                  1
    x12       r20                  1   r23                  1
    x12       r24                  1   r27                  1
    x12       r29                  1
    x13       cost               4.5   r11                  1
    x13       r15                  1   r17                  1
    x13       r18                  1   r26                  1
    x13       r31                  1
    x14       cost               3.0   r2                   1
    x14       r4                   1   r7                   1
    x14       r10                  1   r14                  1
    x14       r16                  1
    x15       cost               4.5   r5                   1
    x15       r9                   1   r11                  1
    x15       r15                  1   r17                  1
    x15       r21                  1   r25                  1
RHS
    rhs       r0                   1
    rhs       r1                   1
    rhs       r2                   1
    rhs       r3                   1
    rhs       r4                   1
    rhs       r5                   1
    rhs       r6                   1
    rhs       r7                   1
    rhs       r8                   1
    rhs       r9                   1
    rhs       r10                  1
    rhs       r11                  1
    rhs       r12                  1
    rhs       r13                  1
    rhs       r14                  1
    rhs       r15                  1
    rhs       r16                  1
    rhs       r17                  1
    rhs       r18                  1
    rhs       r19                  1
    rhs       r20                  1
    rhs       r21                  1
    rhs       r22                  1
    rhs       r23                  1
    rhs       r24                  1
    rhs       r25                  1
    rhs       r26                  1
    rhs       r27                  1
    rhs       r28                  1
    rhs       r29                  1
    rhs       r30                  1
    rhs       r31                  1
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
ENDATA
