name: khalili_yielding
title: Gravimetric curve of an overconsolidated soil that yields before air entry
reference: Khalili, Pasha and Khoshghalb, On the interpretation of gravimetric soil water retention curve for deformable porous media, Eq. 5
formula: reloading if psi <= s_y else (compressing if psi <= s_ae else draining)
parameters:
  w_0: {above: 0, fit: [0.001, 30], description: water content at the reference suction}
  kappa: {at_least: 0, fit: [0, 2], description: slope of the unloading-reloading line}
  lambda: {above: kappa, fit: [1e-4, 5], description: slope of the normal compression line}
  s_y: {unit: kPa, above: 0, description: "suction at yield, the preconsolidation pressure less p_net"}
  s_ae: {unit: kPa, above: s_y, description: air-entry value}
  lambda_p: {above: 0, fit: [0.02, 5], description: pore-size distribution index}
  S_res: {at_least: 0, below: 1, default: 0, description: residual degree of saturation}
  G_s: {above: 0, fit: [1, 5], default: 2.65, description: specific gravity}
  p_net: {unit: kPa, at_least: 0, default: 0, description: net mean stress}
  s_0: {unit: kPa, above: 0, default: 1, description: reference suction}
gives: water_content
tangent: false    # the saturated part slopes, so the air entry is the parameter s_ae
where:
  p_c: s_y + p_net
  reloading: w_0 - kappa/G_s*log((psi + p_net)/(s_0 + p_net))
  w_y: w_0 - kappa/G_s*log(p_c/(s_0 + p_net))
  compressing: w_y - lambda/G_s*log((psi + p_net)/p_c)
  w_ae: w_y - lambda/G_s*log((s_ae + p_net)/p_c)
  draining: w_ae*((1 - S_res)*(s_ae/psi)**lambda_p + S_res)
note: Eq. 5c repeats Eq. 5b. Past air entry the branch is Eq. 4b, with w_ae from Eq. 5d.
