name: khalili_yielding_rounded
title: Gravimetric curve of an overconsolidated soil that yields before air entry, with rounded corners
reference: Khalili, Pasha and Khoshghalb, On the interpretation of gravimetric soil water retention curve for deformable porous media, Eq. 5
formula: shrinking*((1 - S_res)*beyond_entry**(-lambda_p) + S_res)
parameters:
  w_0: {above: 0, fit: [0.001, 30], description: water content at the reference suction}
  kappa: {at_least: 0, fit: [0, 2], description: slope of the unloading-reloading line}
  lambda: {above: kappa, fit: [1e-4, 5], description: slope of the normal compression line}
  s_y: {unit: kPa, above: 0, description: "suction at yield, the preconsolidation pressure less p_net"}
  s_ae: {unit: kPa, above: 0, description: "air-entry value, where the two straight parts would meet"}
  lambda_p: {above: 0, fit: [0.02, 5], description: pore-size distribution index}
  width: {above: 0, fit: [0.04, 0.8], description: "of both corners, in ln(psi)"}
  S_res: {at_least: 0, below: 1, default: 0, description: residual degree of saturation}
  G_s: {above: 0, fit: [1, 5], default: 2.65, description: specific gravity}
  p_net: {unit: kPa, at_least: 0, default: 0, description: net mean stress}
  s_0: {unit: kPa, above: 0, default: 1, description: reference suction}
gives: water_content
tangent: false    # the saturated part slopes, so the air entry is the parameter s_ae
where:
  beyond_entry: (1 + (psi/s_ae)**(1/width))**width    # max(1, psi/s_ae), with its corner rounded
  beyond_either: (1 + (psi/s_y)**(1/width) + (psi/s_ae)**(1/width))**width
  stress: psi/beyond_entry + p_net                    # it stops growing at air entry
  elastic_stress: psi/beyond_either + p_net           # and this at yield, if that comes first
  shrinking: w_0 - kappa/G_s*log(elastic_stress/(s_0 + p_net)) - lambda/G_s*log(stress/elastic_stress)
note: The rounding is not the paper's. As the width goes to 0, this becomes khalili_yielding.
