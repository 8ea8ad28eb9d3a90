* Problem:    game
* Class:      MIP
* Rows:       6
* Columns:    6 (5 integer, 1 binary)
* Non-zeros:  16
* Format:     Free MPS
*
NAME game
ROWS
 N cost
 L own
 E band
 E tie
 L floor
 L spare
COLUMNS
 M0000001 'MARKER' 'INTORG'
 x cost -3 own 1
 x band 1 tie -1
 x spare 1
 y cost 1 own -1
 y spare 1
 g cost 1 tie 1
 n cost -1 floor 1
 M0000002 'MARKER' 'INTEND'
 f cost 1 floor 1
 M0000003 'MARKER' 'INTORG'
 b cost -1 band 1
 M0000004 'MARKER' 'INTEND'
RHS
 RHS1 own 1 band 1
 RHS1 tie -7 spare 99
RANGES
 RNG1 band 3
BOUNDS
 PL BND1 x
 UP BND1 y 9
 FR BND1 g
 LO BND1 n -3
 UP BND1 n -1
 FX BND1 f 2
 UP BND1 b 1
ENDATA
