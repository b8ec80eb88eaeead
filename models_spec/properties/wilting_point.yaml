title: Wilting point
reference: Richards and Weaver (1943), for the water that is held at fifteen bars
unit: water
at_least: 0
formula: water(wilting_point_suction)
