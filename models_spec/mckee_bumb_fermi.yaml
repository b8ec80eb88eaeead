name: mckee_bumb_fermi
title: McKee-Bumb, Fermi form
reference: McKee and Bumb (1987), doi:10.2118/14447-pa; Eq. 13 of Soltani et al. (2021)
formula: 1/(1 + exp((psi - alpha)/n))
parameters:
  alpha: {unit: kPa, above: 0}
  n: {unit: kPa, above: 0}
approximate_at: alpha    # the tangent that gives Eq. 79
