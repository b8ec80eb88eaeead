name: satyanaga_drying
title: Satyanaga, drying branch
reference: Satyanaga, Kim, Moon and Wijaya, Exponential functions for modelling hysteresis of soil-water characteristic curves, Eq. 4
formula: correction*(saturated*retained + residual*(1 - retained)) if psi < 1e6 else 0
parameters:
  residual: {at_least: 0, fit: [0, 0.99]}
  saturated: {above: residual, fit: [0.001, 1]}
  psi_aev: {unit: kPa, above: 0, fit: [1e-4, 1e5], description: the model's own air entry}
  psi_r: {unit: kPa, above: psi_aev, fit: [1e-3, 1e6], description: residual suction}
gives: water_content
where:
  correction: 1 - log(1 + psi/psi_r)/log(1 + 1e6/psi_r)
  retained: 1 if psi < psi_aev else exp(-5*(psi - psi_aev)/(psi_r - psi_aev))
relations:
  given:
    D_SL: {fit: [0, 1], description: "distance between the branches, in decades"}
    R_SL: {above: 0, fit: [0.5, 3], description: drying slope over wetting slope}
  unknowns: [chi_aev, chi_r]
  equations:
    - R_SL = log10(chi_r*psi_r/(chi_aev*psi_aev))/log10(psi_r/psi_aev)    # Eq. 10
    - D_SL = log10(1/(chi_aev*chi_r))/2                                   # Eq. 17
