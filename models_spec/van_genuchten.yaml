name: van_genuchten
title: van Genuchten with free m
reference: van Genuchten (1980), doi:10.2136/sssaj1980.03615995004400050002x; Eq. 10 of Soltani et al. (2021)
formula: (1 + (alpha*psi)**n)**(-m)
parameters:
  alpha: {unit: 1/kPa, above: 0}
  n: {above: 0, fit: [0.05, 50]}
  m: {above: 0, fit: [0.001, 50]}
