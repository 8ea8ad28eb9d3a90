*SENSE:Minimize
NAME          game
ROWS
 N  OBJ
 L  own
 G  _C1
 L  _C2
 E  _C3
 L  _C4
COLUMNS
    MARK      'MARKER'                 'INTORG'
    b         _C1        1.000000000000e+00
    b         _C2        1.000000000000e+00
    b         OBJ       -1.000000000000e+00
    MARK      'MARKER'                 'INTEND'
    f         _C4        1.000000000000e+00
    f         OBJ        1.000000000000e+00
    MARK      'MARKER'                 'INTORG'
    g         _C3        1.000000000000e+00
    g         OBJ        1.000000000000e+00
    MARK      'MARKER'                 'INTEND'
    MARK      'MARKER'                 'INTORG'
    n         _C4        1.000000000000e+00
    n         OBJ       -1.000000000000e+00
    MARK      'MARKER'                 'INTEND'
    MARK      'MARKER'                 'INTORG'
    x         own        1.000000000000e+00
    x         _C1        1.000000000000e+00
    x         _C2        1.000000000000e+00
    x         _C3       -1.000000000000e+00
    x         OBJ       -3.000000000000e+00
    MARK      'MARKER'                 'INTEND'
    MARK      'MARKER'                 'INTORG'
    y         own       -1.000000000000e+00
    y         OBJ        1.000000000000e+00
    MARK      'MARKER'                 'INTEND'
RHS
    RHS       own        1.000000000000e+00
    RHS       _C1        1.000000000000e+00
    RHS       _C2        4.000000000000e+00
    RHS       _C3       -7.000000000000e+00
    RHS       _C4        0.000000000000e+00
BOUNDS
 BV BND       b       
 FX BND       f          2.000000000000e+00
 FR BND       g       
 LO BND       n         -3.000000000000e+00
 UP BND       n         -1.000000000000e+00
 LO BND       x          0.000000000000e+00
 UP BND       y          9.000000000000e+00
ENDATA
