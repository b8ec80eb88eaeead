name: mckee_bumb_exponential
title: McKee-Bumb, exponential form
reference: McKee and Bumb (1987), doi:10.2118/14447-pa; Eq. 12 of Soltani et al. (2021)
formula: exp(-psi/alpha)
parameters:
  alpha: {unit: kPa, above: 0}
