name: coppola
title: Coppola, a one-parameter mode and a van Genuchten mode
reference: Coppola (2000), Soil Science Society of America Journal 64(4), 1252-1262; Table 1 of Yan et al. (2021)
formula: R_1*mode_1 + (1 - R_1)*mode_2
parameters:
  R_1: {at_least: 0, at_most: 1, fit: [0.001, 0.999], description: share of the first mode}
  alpha_1: {unit: 1/kPa, above: 0}
  alpha_2: {unit: 1/kPa, above: 0}
  n_2: {above: 0, fit: [0.2, 15]}
  m_2: {above: 0, fit: [0.001, 10]}
where:
  mode_1: (1 + alpha_1*psi)*exp(-alpha_1*psi)
  mode_2: (1 + (alpha_2*psi)**n_2)**(-m_2)
modes: 2
