\ Eight queens, none of which attacks another. A variable is 1 where a queen stands.
Minimize
 obj:
Subject To
 row1: r1c1 + r1c2 + r1c3 + r1c4 + r1c5 + r1c6 + r1c7 + r1c8 = 1
 row2: r2c1 + r2c2 + r2c3 + r2c4 + r2c5 + r2c6 + r2c7 + r2c8 = 1
 row3: r3c1 + r3c2 + r3c3 + r3c4 + r3c5 + r3c6 + r3c7 + r3c8 = 1
 row4: r4c1 + r4c2 + r4c3 + r4c4 + r4c5 + r4c6 + r4c7 + r4c8 = 1
 row5: r5c1 + r5c2 + r5c3 + r5c4 + r5c5 + r5c6 + r5c7 + r5c8 = 1
 row6: r6c1 + r6c2 + r6c3 + r6c4 + r6c5 + r6c6 + r6c7 + r6c8 = 1
 row7: r7c1 + r7c2 + r7c3 + r7c4 + r7c5 + r7c6 + r7c7 + r7c8 = 1
 row8: r8c1 + r8c2 + r8c3 + r8c4 + r8c5 + r8c6 + r8c7 + r8c8 = 1
 column1: r1c1 + r2c1 + r3c1 + r4c1 + r5c1 + r6c1 + r7c1 + r8c1 = 1
 column2: r1c2 + r2c2 + r3c2 + r4c2 + r5c2 + r6c2 + r7c2 + r8c2 = 1
 column3: r1c3 + r2c3 + r3c3 + r4c3 + r5c3 + r6c3 + r7c3 + r8c3 = 1
 column4: r1c4 + r2c4 + r3c4 + r4c4 + r5c4 + r6c4 + r7c4 + r8c4 = 1
 column5: r1c5 + r2c5 + r3c5 + r4c5 + r5c5 + r6c5 + r7c5 + r8c5 = 1
 column6: r1c6 + r2c6 + r3c6 + r4c6 + r5c6 + r6c6 + r7c6 + r8c6 = 1
 column7: r1c7 + r2c7 + r3c7 + r4c7 + r5c7 + r6c7 + r7c7 + r8c7 = 1
 column8: r1c8 + r2c8 + r3c8 + r4c8 + r5c8 + r6c8 + r7c8 + r8c8 = 1
 rising1: r1c2 + r2c1 <= 1
 rising2: r1c3 + r2c2 + r3c1 <= 1
 rising3: r1c4 + r2c3 + r3c2 + r4c1 <= 1
 rising4: r1c5 + r2c4 + r3c3 + r4c2 + r5c1 <= 1
 rising5: r1c6 + r2c5 + r3c4 + r4c3 + r5c2 + r6c1 <= 1
 rising6: r1c7 + r2c6 + r3c5 + r4c4 + r5c3 + r6c2 + r7c1 <= 1
 rising7: r1c8 + r2c7 + r3c6 + r4c5 + r5c4 + r6c3 + r7c2 + r8c1 <= 1
 rising8: r2c8 + r3c7 + r4c6 + r5c5 + r6c4 + r7c3 + r8c2 <= 1
 rising9: r3c8 + r4c7 + r5c6 + r6c5 + r7c4 + r8c3 <= 1
 rising10: r4c8 + r5c7 + r6c6 + r7c5 + r8c4 <= 1
 rising11: r5c8 + r6c7 + r7c6 + r8c5 <= 1
 rising12: r6c8 + r7c7 + r8c6 <= 1
 rising13: r7c8 + r8c7 <= 1
 falling1: r1c7 + r2c8 <= 1
 falling2: r1c6 + r2c7 + r3c8 <= 1
 falling3: r1c5 + r2c6 + r3c7 + r4c8 <= 1
 falling4: r1c4 + r2c5 + r3c6 + r4c7 + r5c8 <= 1
 falling5: r1c3 + r2c4 + r3c5 + r4c6 + r5c7 + r6c8 <= 1
 falling6: r1c2 + r2c3 + r3c4 + r4c5 + r5c6 + r6c7 + r7c8 <= 1
 falling7: r1c1 + r2c2 + r3c3 + r4c4 + r5c5 + r6c6 + r7c7 + r8c8 <= 1
 falling8: r2c1 + r3c2 + r4c3 + r5c4 + r6c5 + r7c6 + r8c7 <= 1
 falling9: r3c1 + r4c2 + r5c3 + r6c4 + r7c5 + r8c6 <= 1
 falling10: r4c1 + r5c2 + r6c3 + r7c4 + r8c5 <= 1
 falling11: r5c1 + r6c2 + r7c3 + r8c4 <= 1
 falling12: r6c1 + r7c2 + r8c3 <= 1
 falling13: r7c1 + r8c2 <= 1
Binary
 r1c1 r1c2 r1c3 r1c4 r1c5 r1c6 r1c7 r1c8
 r2c1 r2c2 r2c3 r2c4 r2c5 r2c6 r2c7 r2c8
 r3c1 r3c2 r3c3 r3c4 r3c5 r3c6 r3c7 r3c8
 r4c1 r4c2 r4c3 r4c4 r4c5 r4c6 r4c7 r4c8
 r5c1 r5c2 r5c3 r5c4 r5c5 r5c6 r5c7 r5c8
 r6c1 r6c2 r6c3 r6c4 r6c5 r6c6 r6c7 r6c8
 r7c1 r7c2 r7c3 r7c4 r7c5 r7c6 r7c7 r7c8
 r8c1 r8c2 r8c3 r8c4 r8c5 r8c6 r8c7 r8c8
End
