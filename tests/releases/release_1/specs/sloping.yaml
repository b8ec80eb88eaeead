name: sloping
gives: water_content
tangent: false
formula: w - slope*log(psi)
parameters:
  w: {above: 0, below: 5}
  slope: {above: 0, fit: [0.001, 0.2]}
