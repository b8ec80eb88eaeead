source: Yan, Birle and Cudmani (2021), A new framework to determine general multimodal soil water characteristic curves
# The paper's mode is van_genuchten_mualem with n = 1/(1 - m). Its s is psi, and its S_r,i is effective_saturation.
claims:
  - label: Eq. 16, first of two modes
    <<: &discrete
      model: burger_shackelford
      symbols: &two_modes
        m_1: {above: 0, below: 1, fit: [0.02, 0.85]}
        m_2: {above: 0, below: 1, fit: [0.02, 0.85]}
      at: &in_m {n_1: 1/(1 - m_1), n_2: 1/(1 - m_2)}
      quantity: effective_saturation
    suction: {below: s_j}
    printed: (1 - R_1) + R_1*(1 + (alpha_1*psi)**(1/(1 - m_1)))**(-m_1)
  - label: Eq. 16, second of two modes
    <<: *discrete
    suction: {above: s_j}
    where: &second {R_2: 1 - R_1}
    printed: (1 - (R_1 + R_2)) + R_2*(1 + (alpha_2*psi)**(1/(1 - m_2)))**(-m_2)
  - label: Eq. 23, two modes
    model: durner
    symbols: *two_modes
    at: *in_m
    where: *second
    quantity: effective_saturation
    printed: R_1*(1 + (alpha_1*psi)**(1/(1 - m_1)))**(-m_1) + R_2*(1 + (alpha_2*psi)**(1/(1 - m_2)))**(-m_2)
  - label: Eq. 26
    <<: &mode
      model: van_genuchten_mualem
      symbols:
        m: {above: 0, below: 1, fit: [0.02, 0.95]}
        R: {above: 0, below: 1}
        later: {above: 0, below: 1 - R, fit: [0.001, 0.999]}    # the share of the modes after this one
      at: {n: 1/(1 - m)}
    quantity: effective_saturation
    printed: (1 + (alpha*psi)**(1/(1 - m)))**(-m)
  - label: Eq. 27
    <<: *mode
    quantity: log_log_slope
    printed: m/(1 - m)*(alpha*psi)**(1/(1 - m))/(1 + (alpha*psi)**(1/(1 - m)))
  - label: Eq. 28
    <<: *mode
    quantity: limit(log_log_slope, psi, inf)
    printed: m/(1 - m)
  - label: Eq. 30
    <<: *mode
    where: &asymptote
      k: limit(log_log_slope, psi, inf)
      intercept: limit(log10(effective_saturation) + k*log10(psi), psi, inf)
    quantity: intercept - k*log10(psi)
    printed: -m/(1 - m)*log10(psi) - m/(1 - m)*log10(alpha)
  - label: Eq. 31
    <<: *mode
    where: *asymptote
    quantity: 10**(intercept/k)
    printed: 1/alpha
    note: This is where the log-log asymptote is saturated. It is not the tangent air-entry value.
  - label: Eq. 32
    <<: *mode
    where: *asymptote
    quantity: m
    printed: k/(1 + k)
  - label: Eq. 35
    <<: *mode
    quantity: -R*log_slope/(later + R*effective_saturation)    # Eq. 33 applied to Eq. 13
    printed: m/(1 - m)*(1 - effective_saturation**(1/m))*R*effective_saturation/(later + R*effective_saturation)
  - label: Eq. 39
    <<: *mode
    where:
      R_eff: R/(R + later)    # Eq. 38
      S: effective_saturation
    quantity: -R*log_slope/(later + R*S)
    printed: m/(1 - m)*(1 - S**(1/m))*R_eff*S/((1 - R_eff) + R_eff*S)

  - label: Section 3.3, R_eff
    symbols:
      R: {above: 0}
      later: {at_least: 0}
    quantity: R/(R + later)
    tolerance: 0.005
    columns: [R, later, printed]
    rows:
      S1: [0.47, 0.07 + 0.46, 0.47]
      S2: [0.07, 0.46, 0.13]
      S3: [0.46, 0, 1.0]
  - label: Section 3.3, m
    model: van_genuchten_mualem
    symbols:
      k: {above: 0}
      R_eff: {above: 0, at_most: 1}
    at: {alpha: 1}
    where:
      steepest: maximum(-R_eff*log_slope/(1 - R_eff + R_eff*effective_saturation), psi, 0.1, 1e12)    # Eq. 40
    quantity: 1 - 1/root(steepest - k, n, 1.05, 10)    # Eq. 41
    tolerance: 0.02
    note: The paper reads m off a chart. Solving Eq. 41 gives 0.771, 0.404 and 0.160.
    columns: [k, R_eff, printed]
    rows:
      S1: [0.62, 0.47, 0.78]
      S2: [0.04, 0.13, 0.42]
      S3: [0.19, 1, 0.17]
  - label: Table 4, largest gap between the two solutions
    where:
      first_1: 0.31*(1 + (psi/0.51)**(1/(1 - 0.38)))**(-0.38)
      first_2: 0.15*(1 + (psi/51.7)**(1/(1 - 0.50)))**(-0.50)
      first_3: 0.54*(1 + (psi/276)**(1/(1 - 0.30)))**(-0.30)
      second_1: 0.20*(1 + (psi/0.40)**(1/(1 - 0.45)))**(-0.45)
      second_2: 0.19*(1 + (psi/2.0)**(1/(1 - 0.23)))**(-0.23)
      second_3: 0.61*(1 + (psi/159)**(1/(1 - 0.30)))**(-0.30)
    quantity: maximum(abs(first_1 + first_2 + first_3 - second_1 - second_2 - second_3), psi, 0.01, 1e6)
    printed: 0
    tolerance: 0.015    # in S_e: the rounding of three shares to two decimals
    note: The paper finds the two curves almost identical.
  - label: Table 1, Li et al. and Gitirana-Fredlund
    uncheckable: The extracted text of these formulas cannot be read with confidence. The models li and gitirana_fredlund are reconstructed and recalled.
