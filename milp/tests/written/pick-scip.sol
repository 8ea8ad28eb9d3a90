objective value:                                    3
pick_c                                              1 	(obj:1)
pick_a                                              1 	(obj:1)
