source: Khalili, Pasha and Khoshghalb, On the interpretation of gravimetric soil water retention curve for deformable porous media
# A claim "at" a corner takes the curve from its wet side, so it checks that the next branch continues it.
claims:
  - label: Eq. 4a
    model: khalili_normally_consolidated
    quantity: water_content
    suction: {below: s_ae}
    printed: w_0 - lambda/G_s*ln((psi + p_net)/(s_0 + p_net))
    note: Here and in all of the paper's equations, 2.3*log is read as ln, since 2.3 stands for ln 10 = 2.3026.
  - label: Eq. 4b
    model: khalili_normally_consolidated
    quantity: water_content
    suction: {above: s_ae}
    printed: &draining w_ae*((1 - S_res)*(s_ae/psi)**lambda_p + S_res)
  - label: Eq. 4c, continuity at air entry
    model: khalili_normally_consolidated
    quantity: water_content
    at: {psi: s_ae}
    printed: w_0 - lambda/G_s*ln((s_ae + p_net)/(s_0 + p_net))

  - label: Eq. 5a
    model: khalili_yielding
    quantity: water_content
    suction: {below: s_y}
    printed: w_0 - kappa/G_s*ln((psi + p_net)/(s_0 + p_net))
  - label: Eq. 5b
    model: khalili_yielding
    quantity: water_content
    suction: {above: s_y, below: s_ae}
    printed: &compressing w_0 - kappa/G_s*ln(p_c/(s_0 + p_net)) - lambda/G_s*ln((psi + p_net)/p_c)
  - label: Eq. 5b, continuity at yield
    model: khalili_yielding
    quantity: water_content
    at: {psi: s_y}
    printed: *compressing
  - label: Eq. 5c
    model: khalili_yielding
    quantity: water_content
    suction: {above: s_ae}
    printed: w_0 - kappa/G_s*ln(p_c/(s_0 + p_net)) - lambda/G_s*ln((psi + p_net)/p_c)
    usual: &clays {w_0: [0.4, 0.8], kappa: [0.01, 0.05], lambda: [0.08, 0.25], lambda_p: [0.1, 0.5]}
    known_difference: It repeats Eq. 5b, so the soil would never drain. Past air entry the branch is Eq. 4b, with w_ae from Eq. 5d.
  - label: Eq. 5d, continuity at air entry
    model: khalili_yielding
    quantity: water_content
    at: {psi: s_ae}
    printed: w_0 - kappa/G_s*ln(p_c/(s_0 + p_net)) - lambda/G_s*ln((s_ae + p_net)/p_c)

  - label: Eq. 6a
    model: khalili_overconsolidated
    quantity: water_content
    suction: {below: s_ae}
    printed: w_0 - kappa/G_s*ln((psi + p_net)/(s_0 + p_net))
  - label: Eq. 6b
    model: khalili_overconsolidated
    quantity: water_content
    suction: {above: s_ae}
    printed: *draining
  - label: Eq. 6c, continuity at air entry
    model: khalili_overconsolidated
    symbols:
      lambda: {above: kappa, fit: [0.01, 3]}
    quantity: water_content
    at: {psi: s_ae}
    printed: w_0 - lambda/G_s*ln((s_ae + p_net)/(s_0 + p_net))
    usual: *clays
    known_difference: It has lambda where continuity with Eq. 6a needs kappa.
