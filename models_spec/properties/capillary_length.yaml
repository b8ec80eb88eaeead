title: Capillary length
reference: White and Sully (1987). It also serves as the suction at Green and Ampt's wetting front.
unit: kPa
above: 0
formula: integral(relative_conductivity(psi), psi, 0, inf)
