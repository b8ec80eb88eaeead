name: gitirana_fredlund_bimodal
title: Gitirana and Fredlund, four bends
reference: Gitirana and Fredlund (2004), Journal of Geotechnical and Geoenvironmental Engineering 130(2), 209-212; Table 1 of Yan et al. (2021)
gives: water_content
formula: saturated*(H_4 + (H_1 - H_2)*join_1 + (H_2 - H_3)*join_2 + (H_3 - H_4)*join_3) if psi < 1e6 else 0
parameters:
  saturated: {above: 0, fit: [0.001, 1]}
  psi_b1: {unit: kPa, above: 0, fit: [1e-3, 1e4], description: air entry of the coarse pores}
  psi_res1: {unit: kPa, above: 1.3*psi_b1, fit: [1e-2, 1e5], description: residual suction of the coarse pores}
  psi_b2: {unit: kPa, above: 1.3*psi_res1, fit: [1e-2, 2e5], description: air entry of the fine pores}
  psi_res2: {unit: kPa, above: 1.3*psi_b2, below: 1e6, fit: [1e-2, 5e5], description: residual suction of the fine pores}
  S_res2: {above: 0, below: 1, description: degree of saturation at psi_res2}
  S_b: {above: S_res2, below: 1, description: degree of saturation at psi_b2}
  S_res1: {above: S_b, below: 1, description: degree of saturation at psi_res1}
  a: {above: 0, default: 0.05, fit: [0.01, 0.15], description: how far the bends are rounded}
where:
  k_1: (1 - S_res1)/log(psi_res1/psi_b1)
  k_2: (S_res1 - S_b)/log(psi_b2/psi_res1)
  k_3: (S_b - S_res2)/log(psi_res2/psi_b2)
  k_4: S_res2/log(1e6/psi_res2)
  round_1: a**2*(sqrt(1 + k_1**2) + 1)/2
  round_2: a**2*(sqrt((1 + k_1**2)*(1 + k_2**2)) + 1 + k_1*k_2)/2
  round_3: a**2*(sqrt((1 + k_2**2)*(1 + k_3**2)) + 1 + k_2*k_3)/2
  round_4: a**2*(sqrt((1 + k_3**2)*(1 + k_4**2)) + 1 + k_3*k_4)/2
  x_1: log(psi/psi_b1)
  x_2: log(psi/psi_res1)
  x_3: log(psi/psi_b2)
  x_4: log(psi/psi_res2)
  H_1: 1 - k_1/2*x_1 - sqrt((k_1/2*x_1)**2 + round_1)
  H_2: S_res1 - (k_1 + k_2)/2*x_2 + sqrt(((k_1 - k_2)/2*x_2)**2 + round_2)
  H_3: S_b - (k_2 + k_3)/2*x_3 - sqrt(((k_2 - k_3)/2*x_3)**2 + round_3)
  H_4: S_res2 - (k_3 + k_4)/2*x_4 + sqrt(((k_3 - k_4)/2*x_4)**2 + round_4)
  d_1: 2*exp(1/log(psi_res1/psi_b1))
  d_2: 2*exp(1/log(psi_b2/psi_res1))
  d_3: 2*exp(1/log(psi_res2/psi_b2))
  join_1: 1/(1 + (psi/sqrt(psi_b1*psi_res1))**d_1)
  join_2: 1/(1 + (psi/sqrt(psi_res1*psi_b2))**d_2)
  join_3: 1/(1 + (psi/sqrt(psi_b2*psi_res2))**d_3)
modes: 2
may_rise: true
note: >-
  Recalled, since the original article was not at hand; the way in which the hyperbolas H are joined agrees with
  Yan's Table 1. Each is written with the slopes k of its asymptotes, which is the same as the article's angles.
  Bends are kept a factor of 1.3 apart: any closer, the exponent d turns their join into a jump.
