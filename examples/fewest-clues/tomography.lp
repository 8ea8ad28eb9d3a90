\ A black and white picture, of which only the black pixels in each row and column are counted.
Minimize
 obj:
Subject To
 row1: r1c1 + r1c2 + r1c3 + r1c4 + r1c5 + r1c6 = 2
 row2: r2c1 + r2c2 + r2c3 + r2c4 + r2c5 + r2c6 = 6
 row3: r3c1 + r3c2 + r3c3 + r3c4 + r3c5 + r3c6 = 4
 row4: r4c1 + r4c2 + r4c3 + r4c4 + r4c5 + r4c6 = 4
 row5: r5c1 + r5c2 + r5c3 + r5c4 + r5c5 + r5c6 = 2
 row6: r6c1 + r6c2 + r6c3 + r6c4 + r6c5 + r6c6 = 2
 column1: r1c1 + r2c1 + r3c1 + r4c1 + r5c1 + r6c1 = 3
 column2: r1c2 + r2c2 + r3c2 + r4c2 + r5c2 + r6c2 = 3
 column3: r1c3 + r2c3 + r3c3 + r4c3 + r5c3 + r6c3 = 4
 column4: r1c4 + r2c4 + r3c4 + r4c4 + r5c4 + r6c4 = 4
 column5: r1c5 + r2c5 + r3c5 + r4c5 + r5c5 + r6c5 = 3
 column6: r1c6 + r2c6 + r3c6 + r4c6 + r5c6 + r6c6 = 3
Binary
 r1c1 r1c2 r1c3 r1c4 r1c5 r1c6
 r2c1 r2c2 r2c3 r2c4 r2c5 r2c6
 r3c1 r3c2 r3c3 r3c4 r3c5 r3c6
 r4c1 r4c2 r4c3 r4c4 r4c5 r4c6
 r5c1 r5c2 r5c3 r5c4 r5c5 r5c6
 r6c1 r6c2 r6c3 r6c4 r6c5 r6c6
End
