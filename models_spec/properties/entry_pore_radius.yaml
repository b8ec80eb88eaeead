title: Pore radius at air entry
reference: The law of Young and Laplace, for a round tube
unit: µm
above: 0
formula: pore_radius(air_entry)
