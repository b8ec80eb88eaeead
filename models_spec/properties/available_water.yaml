title: Plant-available water
reference: Veihmeyer and Hendrickson (1927)
unit: water
at_least: 0
formula: max(0, water(field_capacity_suction) - water(wilting_point_suction))
