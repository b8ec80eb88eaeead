name: van_genuchten_mualem
title: van Genuchten with m = 1 - 1/n (Mualem)
reference: Mualem (1976), doi:10.1029/wr012i003p00513; Eq. 9 of Soltani et al. (2021)
aliases: [mualem, vgm]
formula: (1 + (alpha*psi)**n)**(-(n - 1)/n)
parameters:
  alpha: {unit: 1/kPa, above: 0}
  n: {above: 1, fit: [1.001, 50]}
relations:
  unknowns: [m]
  equations: [m = 1 - 1/n]
