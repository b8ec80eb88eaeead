name: brutsaert
title: Brutsaert
reference: Brutsaert (1966), doi:10.1097/00010694-196602000-00002; Eq. 8 of Soltani et al. (2021)
formula: 1/(1 + (psi/alpha)**n)
parameters:
  alpha: {unit: kPa, above: 0}
  n: {above: 0, fit: [0.02, 50]}
