title: Air capacity
reference: Reynolds et al. (2002), Geoderma 110, 131-146
unit: m³/m³
at_least: 0
formula: theta(0) - theta(field_capacity_suction)
