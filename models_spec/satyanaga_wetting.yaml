name: satyanaga_wetting
title: Satyanaga, wetting branch
reference: Satyanaga, Kim, Moon and Wijaya, Exponential functions for modelling hysteresis of soil-water characteristic curves, Eq. 5
formula: correction*(saturated*retained + residual*(1 - retained)) if psi < 1e6 else 0
parameters:
  residual: {at_least: 0, fit: [0, 0.99]}
  saturated: {above: residual, fit: [0.001, 1]}
  psi_bw: {unit: kPa, above: 0, fit: [1e-4, 1e5], description: wetting saturation point}
  psi_w: {unit: kPa, above: psi_bw, fit: [1e-3, 1e6], description: water-entry value}
gives: water_content
where:
  correction: 1 - log(1 + psi/psi_w)/log(1 + 1e6/psi_w)
  retained: 1 if psi < psi_bw else exp(-5*(psi - psi_bw)/(psi_w - psi_bw))
note: The undefined psi_rw of Eq. 5 is read as psi_w, by analogy with Eq. 4.
