name: levelled
gives: water_content
formula: saturated if psi < entry else residual + (saturated - residual)*(entry/psi)^lambda
parameters:
  residual: {at_least: 0, fit: [0, 0.9]}
  saturated: {above: residual, fit: [0.01, 1]}
  entry: {unit: kPa, above: 0}
  lambda: {above: 0, fit: [0.05, 10]}
