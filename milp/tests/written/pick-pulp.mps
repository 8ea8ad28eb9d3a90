*SENSE:Minimize
NAME          pick
ROWS
 N  OBJ
 E  _C1
 G  _C2
 L  _C3
COLUMNS
    __dummy   OBJ        1.000000000000e+00
    MARK      'MARKER'                 'INTORG'
    a_rather_long_name  _C2        1.000000000000e+00
    a_rather_long_name  _C3        1.000000000000e+00
    MARK      'MARKER'                 'INTEND'
    MARK      'MARKER'                 'INTORG'
    pick_a    _C1        1.000000000000e+00
    MARK      'MARKER'                 'INTEND'
    MARK      'MARKER'                 'INTORG'
    pick_b    _C1        1.000000000000e+00
    pick_b    _C2        1.000000000000e+00
    pick_b    _C3        1.000000000000e+00
    MARK      'MARKER'                 'INTEND'
    MARK      'MARKER'                 'INTORG'
    pick_c    _C2        1.000000000000e+00
    pick_c    _C3        1.000000000000e+00
    MARK      'MARKER'                 'INTEND'
RHS
    RHS       _C1        1.000000000000e+00
    RHS       _C2        1.000000000000e+00
    RHS       _C3        2.000000000000e+00
BOUNDS
 FX BND       __dummy    0.000000000000e+00
 BV BND       a_rather_long_name
 BV BND       pick_a  
 BV BND       pick_b  
 BV BND       pick_c  
ENDATA
