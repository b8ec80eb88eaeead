title: Shrinking soils
reference: Khalili, Pasha and Khoshghalb, On the interpretation of gravimetric soil water retention curve for deformable porous media
inputs:
  G_s: {above: 0, description: specific gravity}
  p_net: {at_least: 0, description: net mean stress}
  p_c: {above: 0, description: preconsolidation pressure}
  void_ratio: {above: 0}
  w: {above: 0, description: the gravimetric water content at psi}
  later_psi: {above: 0, description: a higher suction}
  later_w: {above: 0, description: the water content there}
  index: {description: "kappa, lambda or lambda_p"}
formulas:
  degree_of_saturation: w*G_s/void_ratio
  effective_stress: psi + p_net    # while the soil is saturated
  yield_suction: solve(effective_stress, p_c, psi)

  # The indices that would join two points of a curve, before and after air entry: Eqs. 4a and 4b
  compression_index: solve(later_w, w - index/G_s*ln((later_psi + p_net)/effective_stress), index)
  pore_size_index: solve(ln(later_w/w), index*ln(psi/later_psi), index)
