NAME        game-glpk
ROWS
 N  cost    
 L  own     
 L  band    
 E  tie     
 L  floor   
 L  spare   
 N  r_ekk0  
COLUMNS
    MARK0000  'MARKER'                 'INTORG'
    x         cost      -3
    x         own       1
    x         band      1
    x         tie       -1
    x         spare     1
    x         r_ekk0    1
    y         cost      1
    y         own       -1
    y         spare     1
    g         cost      1
    g         tie       1
    n         cost      -1
    n         floor     1
    MARK0001  'MARKER'                 'INTEND'
    f         cost      1
    f         floor     1
    MARK0002  'MARKER'                 'INTORG'
    b         cost      -1
    b         band      1
    MARK0003  'MARKER'                 'INTEND'
RHS
    RHS_V     cost      -5
    RHS_V     own       1
    RHS_V     band      4
    RHS_V     tie       -7
    RHS_V     spare     99
RANGES
    RANGE     band      3
BOUNDS
 LI BOUND     x         0
 UI BOUND     y         9
 FR BOUND     g       
 LI BOUND     n         -3
 UI BOUND     n         -1
 FX BOUND     f         2
 BV BOUND     b       
ENDATA
