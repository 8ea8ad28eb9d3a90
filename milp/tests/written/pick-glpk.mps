* Problem:    pick
* Class:      MIP
* Rows:       3
* Columns:    4 (4 integer, 4 binary)
* Non-zeros:  9
* Format:     Free MPS
*
NAME pick
ROWS
 N cost
 E one
 E some
COLUMNS
 M0000001 'MARKER' 'INTORG'
 pick_a cost 1 one 1
 pick_b cost 3 one 1
 pick_b some 1
 pick_c cost 1 some 1
 a_rather_long_name cost 3 some 1
 M0000002 'MARKER' 'INTEND'
RHS
 RHS1 one 1 some 1
RANGES
 RNG1 some 1
BOUNDS
 UP BND1 pick_a 1
 UP BND1 pick_b 1
 UP BND1 pick_c 1
 UP BND1 a_rather_long_name 1
ENDATA
