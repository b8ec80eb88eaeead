name: durner
title: Durner, two van Genuchten-Mualem modes
reference: Durner (1994), Water Resources Research 30(2), 211-223; Table 1 of Yan et al. (2021)
formula: R_1*mode_1 + (1 - R_1)*mode_2
parameters:
  R_1: {at_least: 0, at_most: 1, fit: [0.0001, 0.9999], description: share of the first mode}
  alpha_1: {unit: 1/kPa, above: 0}
  n_1: {above: 1, fit: [1.001, 8]}
  alpha_2: {unit: 1/kPa, above: 0}
  n_2: {above: 1, fit: [1.001, 8]}
where:
  mode_1: (1 + (alpha_1*psi)**n_1)**(-(n_1 - 1)/n_1)
  mode_2: (1 + (alpha_2*psi)**n_2)**(-(n_2 - 1)/n_2)
modes: 2
