# The squares of the queens.
r1c1 1
r2c5 1
r3c8 1
r4c6 1
r5c3 1
r6c7 1
r7c2 1
r8c4 1
