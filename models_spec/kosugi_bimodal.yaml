name: kosugi_bimodal
title: Two Kosugi (lognormal) modes
reference: Seki (2007), Hydrology and Earth System Sciences Discussions 4, 407-437; Romano et al. (2011), Soil Science Society of America Journal 75(1), 26-34
aliases: [seki]
formula: R_1*mode_1 + (1 - R_1)*mode_2
parameters:
  R_1: {at_least: 0, at_most: 1, fit: [0.0001, 0.9999], description: share of the first mode}
  alpha_1: {unit: kPa, above: 0}
  n_1: {above: 0, fit: [0.1, 20]}
  alpha_2: {unit: kPa, above: 0}
  n_2: {above: 0, fit: [0.1, 20]}
where:
  mode_1: erfc(log(psi/alpha_1)/(sqrt(2)*n_1))/2
  mode_2: erfc(log(psi/alpha_2)/(sqrt(2)*n_2))/2
modes: 2
