name: dexter
title: Dexter, two exponential modes
reference: Dexter et al. (2008), doi:10.1016/j.geoderma.2007.11.010; Table 1 of Yan et al. (2021)
formula: R_1*mode_1 + (1 - R_1)*mode_2
parameters:
  R_1: {at_least: 0, at_most: 1, fit: [0.001, 0.999], description: share of the first mode}
  alpha_1: {unit: 1/kPa, above: 0}
  alpha_2: {unit: 1/kPa, above: 0}
where:
  mode_1: exp(-alpha_1*psi)
  mode_2: exp(-alpha_2*psi)
modes: 2
