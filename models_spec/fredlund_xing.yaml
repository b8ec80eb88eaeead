name: fredlund_xing
title: Fredlund-Xing without the correction factor
reference: Fredlund and Xing (1994), doi:10.1139/t94-061; Eq. 15 of Soltani et al. (2021)
aliases: [fx]
formula: log(e + (psi/alpha)**n)**(-m)
parameters:
  alpha: {unit: kPa, above: 0}
  n: {above: 0, fit: [0.05, 50]}
  m: {above: 0, fit: [0.01, 50]}
approximate_at: alpha    # the tangent that gives Eq. 81
