NAME        pick-glpk
ROWS
 N  cost    
 E  one     
 L  some    
 N  r_ekk0  
COLUMNS
    MARK0000  'MARKER'                 'INTORG'
    pick_a    cost      1
    pick_a    one       1
    pick_a    r_ekk0    1
    pick_b    cost      3
    pick_b    one       1
    pick_b    some      1
    pick_c    cost      1
    pick_c    some      1
    a_rather_long_name  cost      3
    a_rather_long_name  some      1
    MARK0001  'MARKER'                 'INTEND'
RHS
    RHS_V     cost      -1
    RHS_V     one       1
    RHS_V     some      2
RANGES
    RANGE     some      1
BOUNDS
 BV BOUND     pick_a  
 BV BOUND     pick_b  
 BV BOUND     pick_c  
 BV BOUND     a_rather_long_name
ENDATA
