name: fredlund_xing_published
title: Fredlund-Xing as published
reference: Fredlund and Xing (1994), doi:10.1139/t94-061; Eq. 1 of Dafalla et al. (2020)
gives: water_content
formula: saturated*correction*log(e + (psi/a)**n)**(-m) if psi < 1e6 else 0
parameters:
  saturated: {above: 0, fit: [0.001, 1]}
  a: {unit: kPa, above: 0}
  n: {above: 0, fit: [0.05, 50]}
  m: {above: 0, fit: [0.01, 50]}
  h_r: {unit: kPa, above: 0, fit: [0.1, 1e7], description: suction related to the residual water content}
where:
  correction: 1 - log(1 + psi/h_r)/log(1 + 1e6/h_r)
approximate_at: a    # the tangent of Zhai and Rahardjo (2012)
note: >-
  These are the parameters that geotechnical papers and programs take. It is fredlund_xing_corrected with no residual
  water, and with a for alpha.
