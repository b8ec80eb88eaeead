name: kosugi
title: Kosugi (lognormal)
reference: Kosugi (1996), doi:10.1029/96wr01776; Eq. 16 of Soltani et al. (2021)
aliases: [lognormal]
formula: erfc(log(psi/alpha)/(sqrt(2)*n))/2
parameters:
  alpha: {unit: kPa, above: 0}
  n: {above: 0, fit: [0.02, 20]}
note: The radical of Eq. 16 is read as covering the 2 alone. With sqrt(2*n), Eqs. 38 and 82 would not follow.
