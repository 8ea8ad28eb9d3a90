* SCIP STATISTICS
*   Problem name     : pick-glpk
*   Variables        : 4 (4 binary, 0 integer, 0 implicit integer, 0 continuous)
*   Constraints      : 2
NAME          pick-glpk
OBJSENSE
  MIN
ROWS
 N  Obj 
 E  one 
 L  some 
COLUMNS
    INTSTART            'MARKER'                                      'INTORG'                                     
    pick_a              Obj                                        1  one                                        1 
    pick_b              one                                        1  Obj                                        3 
    pick_b              some                                       1 
    pick_c              Obj                                        1  some                                       1 
    a_rather_long_name  Obj                                        3  some                                       1 
    INTEND              'MARKER'                                      'INTEND'                                     
RHS
    RHS                 one                                        1  some                                       2 
    RHS                 Obj                                       -1 
RANGES
    RANGE               some                                       1 
BOUNDS
 BV Bound               pick_c                                       
 BV Bound               pick_a                                       
 BV Bound               pick_b                                       
 BV Bound               a_rather_long_name                           
ENDATA