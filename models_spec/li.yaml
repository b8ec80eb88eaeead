name: li
title: Li, Li and Zhang, bimodal
reference: Li, Li and Zhang (2014), Computers and Geotechnics 57, 85-96; Table 1 of Yan et al. (2021)
gives: water_content
formula: saturated*((0.75 - 3*r)*coarse + (0.25 - r)*coarse_tail + 3*r*fine + r*fine_tail)
parameters:
  saturated: {above: 0, fit: [0.001, 1]}
  r: {at_least: 0, at_most: 0.25, description: "the residual water content w_r, as a share of saturated"}
  psi_a: {unit: kPa, above: 0, fit: [1e-4, 1e5], description: air entry of the coarse pores}
  psi_t: {unit: kPa, above: psi_a, fit: [1e-3, 1e6], description: residual suction of the coarse pores}
  psi_a2: {unit: kPa, above: psi_t, fit: [1e-3, 1e6], description: air entry of the fine pores}
  psi_r: {unit: kPa, above: psi_a2, fit: [1e-3, 1e7], description: residual suction of the fine pores}
where:
  coarse: 1/(1 + (psi/sqrt(psi_a*psi_t))**(2/log10(psi_t/psi_a)))
  coarse_tail: 1/(1 + (psi/(4*psi_t))**0.8)
  fine: 1/(1 + (psi/sqrt(psi_a2*psi_r))**(2/log10(psi_r/psi_a2)))
  fine_tail: 1/(1 + (psi/(4*psi_r))**0.8)
modes: 2
note: >-
  Reconstructed from a garbled row of Yan's Table 1, in which the four weights are legible; the original article was
  not at hand. w_r is r*saturated, because beyond r = 0.25 two weights turn negative and the curve rises.
