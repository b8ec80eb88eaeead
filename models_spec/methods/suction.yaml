title: Suction from other readings
reference: Kelvin's law as in Fredlund and Rahardjo (1993); ASTM D5298; the density of water by Tanaka et al. (2001); the scaling of capillary pressure by Purcell (1949)
inputs:
  humidity: {above: 0, at_most: 1, description: "relative humidity as a fraction, or water activity"}
  celsius: {description: the temperature in degrees Celsius}
  paper: {at_least: 0, description: the gravimetric water content of Whatman No. 42 filter paper in percent}
  pressure: {at_least: 0, description: the capillary pressure between two other fluids}
  tension: {above: 0, description: their interfacial tension in mN/m}
  angle: {description: their contact angle in degrees}
where:
  gas_constant: 8.314462618    # J/(mol K)
  molar_mass: 0.018015         # of water, in kg/mol
  water_tension: 72.8          # against air at 20 degrees Celsius, in mN/m. Water wets the grains fully.
formulas:
  water_density: 999.974950*(1 - (celsius - 3.983035)^2*(celsius + 301.797)/(522528.9*(celsius + 69.34881)))    # kg/m3
  total_suction: -gas_constant*(celsius + 273.15)*water_density/molar_mass*ln(humidity)/1000
  suction_of_dry_paper: 10^(5.327 - 0.0779*paper)
  suction_of_wet_paper: 10^(2.412 - 0.0135*paper)
  air_water_suction: pressure*water_tension/(tension*abs(cos(angle*pi/180)))
constants:
  WET_PAPER: {value: 45.3, description: "The paper's water content, in percent, from which the second line of ASTM D5298 holds."}
  PAPER_ERROR: {value: 0.25, description: "The standard deviation of ln(suction) by filter paper: the upper end of the 10 to 25% that is usually reported."}
  OSMOTIC_REACH: {value: 1500, description: "The suction in kPa below which salts can make total suction much more than matric suction."}
  MERCURY_TENSION: {value: 485, description: "Against its vapour, in mN/m."}
  MERCURY_ANGLE: {value: 140, description: "In degrees, as is usual for soils and rocks."}
