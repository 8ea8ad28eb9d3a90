* SCIP STATISTICS
*   Problem name     : game-glpk
*   Variables        : 6 (1 binary, 4 integer, 0 implicit integer, 1 continuous)
*   Constraints      : 5
NAME          game-glpk
OBJSENSE
  MIN
ROWS
 N  Obj 
 L  own 
 L  band 
 E  tie 
 L  floor 
 L  spare 
COLUMNS
    INTSTART  'MARKER'                            'INTORG'                           
    x         tie                             -1  own                              1 
    x         Obj                             -3  spare                            1 
    x         band                             1 
    y         Obj                              1  spare                            1 
    y         own                             -1 
    g         Obj                              1  tie                              1 
    n         Obj                             -1  floor                            1 
    b         Obj                             -1  band                             1 
    INTEND    'MARKER'                            'INTEND'                           
    f         floor                            1  Obj                              1 
RHS
    RHS       own                              1  band                             4 
    RHS       tie                             -7  floor                            0 
    RHS       spare                           99  Obj                             -5 
RANGES
    RANGE     band                             3 
BOUNDS
 BV Bound     b                                  
 FR Bound     g                                  
 UP Bound     y                                9 
 PL Bound     x                                  
 LO Bound     n                               -3 
 UP Bound     n                               -1 
 FX Bound     f                                2 
ENDATA