name: khalili_normally_consolidated
title: Gravimetric curve of a normally consolidated soil
reference: Khalili, Pasha and Khoshghalb, On the interpretation of gravimetric soil water retention curve for deformable porous media, Eq. 4
formula: shrinking if psi <= s_ae else draining
parameters:
  w_0: {above: 0, fit: [0.001, 30], description: water content at the reference suction}
  lambda: {above: 0, fit: [1e-4, 5], description: slope of the normal compression line}
  s_ae: {unit: kPa, above: 0, description: air-entry value}
  lambda_p: {above: 0, fit: [0.02, 5], description: pore-size distribution index}
  S_res: {at_least: 0, below: 1, default: 0, description: residual degree of saturation}
  G_s: {above: 0, fit: [1, 5], default: 2.65, description: specific gravity}
  p_net: {unit: kPa, at_least: 0, default: 0, description: net mean stress}
  s_0: {unit: kPa, above: 0, default: 1, description: reference suction}
gives: water_content
tangent: false    # the saturated part slopes, so the air entry is the parameter s_ae
where:
  shrinking: w_0 - lambda/G_s*log((psi + p_net)/(s_0 + p_net))
  w_ae: w_0 - lambda/G_s*log((s_ae + p_net)/(s_0 + p_net))
  draining: w_ae*((1 - S_res)*(s_ae/psi)**lambda_p + S_res)
