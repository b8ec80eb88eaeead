name: fredlund_xing_corrected
title: Fredlund-Xing with the correction factor
reference: Fredlund and Xing (1994), doi:10.1139/t94-061; Eq. 1 of Dafalla et al. (2020)
formula: correction*log(e + (psi/alpha)**n)**(-m) if psi < 1e6 else 0
parameters:
  alpha: {unit: kPa, above: 0, description: the a of Dafalla et al.}
  n: {above: 0, fit: [0.05, 50]}
  m: {above: 0, fit: [0.01, 50]}
  h_r: {unit: kPa, above: 0, fit: [0.1, 1e7], description: suction related to the residual water content}
where:
  correction: 1 - log(1 + psi/h_r)/log(1 + 1e6/h_r)
approximate_at: alpha    # the tangent of Zhai and Rahardjo (2012)
