name: gitirana_fredlund
title: Gitirana and Fredlund, two bends
reference: Gitirana and Fredlund (2004), Journal of Geotechnical and Geoenvironmental Engineering 130(2), 209-212; Table 1 of Yan et al. (2021)
gives: water_content
formula: saturated*(H_2 + (H_1 - H_2)/(1 + (psi/sqrt(psi_b*psi_res))**d)) if psi < 1e6 else 0
parameters:
  saturated: {above: 0, fit: [0.001, 1]}
  psi_b: {unit: kPa, above: 0, fit: [1e-3, 1e4], description: the model's own air entry}
  psi_res: {unit: kPa, above: 1.3*psi_b, below: 1e6, fit: [1e-2, 5e5], description: residual suction}
  S_res: {above: 0, below: 1, description: degree of saturation at psi_res}
  a: {above: 0, default: 0.05, fit: [0.01, 0.15], description: how far the bends are rounded}
where:
  k_1: (1 - S_res)/log(psi_res/psi_b)
  k_2: S_res/log(1e6/psi_res)
  round_1: a**2*(sqrt(1 + k_1**2) + 1)/2
  round_2: a**2*(sqrt((1 + k_1**2)*(1 + k_2**2)) + 1 + k_1*k_2)/2
  x_1: log(psi/psi_b)
  x_2: log(psi/psi_res)
  H_1: 1 - k_1/2*x_1 - sqrt((k_1/2*x_1)**2 + round_1)
  H_2: S_res - (k_1 + k_2)/2*x_2 + sqrt(((k_1 - k_2)/2*x_2)**2 + round_2)
  d: 2*exp(1/log(psi_res/psi_b))
may_rise: true
note: >-
  Recalled, since the original article was not at hand; the way in which the hyperbolas H are joined agrees with
  Yan's Table 1. Each is written with the slopes k of its asymptotes, which is the same as the article's angles.
  Bends are kept a factor of 1.3 apart: any closer, the exponent d turns their join into a jump.
