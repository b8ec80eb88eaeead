title: The wetting curve from the drying curve
reference: Satyanaga, Kim, Moon and Wijaya, Exponential functions for modelling hysteresis of soil-water characteristic curves; the scaling method is that of Pham et al. (2005)
inputs:
  psi_aev: {above: 0, description: the drying curve's air entry}
  psi_r: {above: 0, description: its residual suction}
  psi_bw: {above: 0, description: the wetting curve's saturation point}
  psi_w: {above: 0, description: its water-entry value}
  chi_aev: {above: 0, description: the factor between the curves at air entry}
  chi_r: {above: 0, description: the factor at the residual suction}
  D_SL: {description: "the distance between the curves, in decades"}
  R_SL: {above: 0, description: the drying slope over the wetting slope}
  drying_middle: {above: 0, description: the suction at which the drying curve is half saturated}
where:
  wetting_middle: drying_middle/10**D_SL
formulas:
  saturation_point: chi_aev*psi_aev    # Eq. 6
  water_entry: chi_r*psi_r             # Eq. 7
  fitted_chi_aev: solve(psi_bw, saturation_point, chi_aev)
  fitted_chi_r: solve(psi_w, water_entry, chi_r)

  # The scaling method: at psi, the wetting soil holds what the drying soil holds at this suction.
  drying_suction: drying_middle*(psi/wetting_middle)**(1/R_SL)
