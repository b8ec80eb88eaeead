name: burger_shackelford
title: Burger-Shackelford, two modes that meet at a delimiting suction
reference: Burger and Shackelford (2001), J. Geotech. Geoenviron. Eng. 127(9), 790-800; Eq. 20 of Yan et al. (2021)
formula: 1 - R_1 + R_1*mode_1 if psi < s_j else (1 - R_1)*mode_2
parameters:
  R_1: {at_least: 0, at_most: 1, fit: [0.001, 0.999], description: share of the first mode}
  alpha_1: {unit: 1/kPa, above: 0}
  n_1: {above: 1, fit: [1.001, 8]}
  alpha_2: {unit: 1/kPa, above: 0}
  n_2: {above: 1, fit: [1.001, 8]}
  s_j: {unit: kPa, above: 0, description: delimiting suction}
where:
  mode_1: (1 + (alpha_1*psi)**n_1)**(-(n_1 - 1)/n_1)
  mode_2: (1 + (alpha_2*psi)**n_2)**(-(n_2 - 1)/n_2)
modes: 2
note: The curve jumps at s_j. The jump itself does not count as a steepest point.
