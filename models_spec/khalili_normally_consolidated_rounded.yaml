name: khalili_normally_consolidated_rounded
title: Gravimetric curve of a normally consolidated soil, with a rounded air entry
reference: Khalili, Pasha and Khoshghalb, On the interpretation of gravimetric soil water retention curve for deformable porous media, Eq. 4
formula: shrinking*((1 - S_res)*beyond_entry**(-lambda_p) + S_res)
parameters:
  w_0: {above: 0, fit: [0.001, 30], description: water content at the reference suction}
  lambda: {above: 0, fit: [1e-4, 5], description: slope of the normal compression line}
  s_ae: {unit: kPa, above: 0, description: "air-entry value, where the two straight parts would meet"}
  lambda_p: {above: 0, fit: [0.02, 5], description: pore-size distribution index}
  width: {above: 0, fit: [0.04, 0.8], description: "of the corner, in ln(psi)"}
  S_res: {at_least: 0, below: 1, default: 0, description: residual degree of saturation}
  G_s: {above: 0, fit: [1, 5], default: 2.65, description: specific gravity}
  p_net: {unit: kPa, at_least: 0, default: 0, description: net mean stress}
  s_0: {unit: kPa, above: 0, default: 1, description: reference suction}
gives: water_content
tangent: false    # the saturated part slopes, so the air entry is the parameter s_ae
where:
  beyond_entry: (1 + (psi/s_ae)**(1/width))**width    # max(1, psi/s_ae), with its corner rounded
  shrinking: w_0 - lambda/G_s*log((psi/beyond_entry + p_net)/(s_0 + p_net))
note: The rounding is not the paper's. As the width goes to 0, this becomes khalili_normally_consolidated.
