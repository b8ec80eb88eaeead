title: Field capacity
reference: Richards and Weaver (1944), for the water that is held at a third of a bar
unit: water
at_least: 0
formula: water(field_capacity_suction)
