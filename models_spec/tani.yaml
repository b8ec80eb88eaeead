name: tani
title: Tani
reference: Tani (1982), Journal of the Japanese Forestry Society 64, 409-418; Eq. 11 of Soltani et al. (2021)
formula: (1 + psi/alpha)*exp(-psi/alpha)
parameters:
  alpha: {unit: kPa, above: 0}
