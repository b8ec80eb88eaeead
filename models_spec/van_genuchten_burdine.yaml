name: van_genuchten_burdine
title: van Genuchten with m = 1 - 2/n (Burdine)
reference: Burdine (1953), doi:10.2118/225-g; Eq. 6 of Soltani et al. (2021)
aliases: [burdine]
formula: (1 + (alpha*psi)**n)**(-(n - 2)/n)
parameters:
  alpha: {unit: 1/kPa, above: 0}
  n: {above: 2, fit: [2.001, 50]}
conductivity: burdine
