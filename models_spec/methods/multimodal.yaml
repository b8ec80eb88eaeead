title: Sums of modes
reference: Yan, Birle and Cudmani (2021), A new framework to determine general multimodal soil water characteristic curves
inputs:
  R: {at_least: 0, at_most: 1, description: the share of the pores that one mode holds}
  R_later: {at_least: 0, at_most: 1, description: the share that all the modes after it hold}
  R_eff: {at_least: 0, at_most: 1, description: its share of what the modes before it leave}
  radius: {above: 0, description: "the equivalent pore radius, in µm"}
curves:
  mode: the saturation of one mode
  later: the saturation of all the modes after it, taken as one curve
  whole: the effective saturation of the soil
where:
  surface_tension: 72.8    # of water at 20 °C, in mN/m, which is µm kPa
formulas:
  effective_share: R/(R + R_later)    # Eq. 38

  # Eq. 23, a mode at a time, so that it serves any number of them
  continuous: R_eff*mode + (1 - R_eff)*later
  continuous_slope: log_slope(continuous)
  continuous_by_share: derivative(continuous, R_eff)
  continuous_by_mode: derivative(continuous, mode)
  continuous_by_later: derivative(continuous, later)

  discrete: R_later + R*mode                 # Eq. 16, between two delimiting suctions
  log_log_slope: -log_slope(ln(discrete))    # Eq. 33

  pore_radius: 2*surface_tension/psi
  draining_suction: solve(radius, pore_radius, psi)
  pore_size_density: log_slope(whole)/log_slope(log10(pore_radius))
