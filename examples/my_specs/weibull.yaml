name: weibull
formula: exp(-(psi/a)^k)
parameters:
  a: {unit: kPa, above: 0}
  k: {above: 0}
