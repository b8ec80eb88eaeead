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
  alpha: {above: 0, description: van Genuchten's alpha on drying}
  alpha_ratio: {above: 0, description: the wetting alpha over the drying one}
  saturated: {description: the water content before any drying}
  residual: {description: the water content of a dry soil}
  trapped: {at_least: 0, below: 1, description: the share of the pores that air still fills after wetting}
  wetting_saturated: {description: the water content at which the main wetting curve ends}
  driest: {description: the water content from which it starts}
  reached: {description: the least water content so far}
  start: {description: the water content at the last reversal}
  goal: {description: that at the reversal before}
  main: {description: what the main curve of the present direction holds at this suction}
  main_at_start: {description: what it holds at the last reversal}
  main_at_goal: {description: what it holds at the reversal before}
where:
  wetting_middle: drying_middle/10**D_SL
formulas:
  saturation_point: chi_aev*psi_aev    # Eq. 6
  water_entry: chi_r*psi_r             # Eq. 7
  fitted_chi_aev: solve(psi_bw, saturation_point, chi_aev)
  fitted_chi_r: solve(psi_w, water_entry, chi_r)

  # The scaling method: at psi, the wetting soil holds what the drying soil holds at this suction.
  drying_suction: drying_middle*(psi/wetting_middle)**(1/R_SL)

  # Kool and Parker (1987), as the manual of HYDRUS gives it
  wetting_alpha: alpha_ratio*alpha
  with_trapped_air: saturated - trapped*(saturated - residual)

  # Parker and Lenhard (1987), recalled and not checked against their article
  scanning: start + (goal - start)*(main - main_at_start)/(main_at_goal - main_at_start)
  # Air is trapped in proportion to the water that has drained.
  rewetted: saturated - (saturated - wetting_saturated)*(saturated - reached)/(saturated - driest)
constants:
  USUAL_ALPHA_RATIO: {value: 2, description: Kool and Parker's ratio of the wetting alpha to the drying one.}
  # What is believed before any wetting point is seen. These are our own judgement, and decide only what one or two
  # points leave open. `python -m benchmarks.methods hysteresis` shows how they do on measured soils.
  RATIO_SPREAD: {value: 0.7, description: "In the ratio's logarithm: a factor of two, so that no hysteresis at all is still likely."}
  TRAPPED_SPREAD: {value: 0.1, description: Of the share of trapped air.}
  MISFIT: {value: 0.03, description: "Of the drying curve's range: how near to a measured point a curve of this form can be expected."}
  LARGEST_RATIO: {value: 100, description: "More than five spreads away, so only points that insist reach it."}
  MOST_TRAPPED: {value: 0.7, description: Likewise.}
tables:
  SOILS:
    description: The paper's constants by soil type.
    row_type: Soil
    columns:
      distance: D_SL of Table 4, in decades.
      slope_ratio: R_SL of Table 4.
      chi_aev: The lowest, the typical and the highest value of Table 6.
      chi_r: Likewise.
    rows:
      sand:           [0.20, 2.0, [0.10, 0.20, 0.30], [0.40, 0.60, 0.80]]
      silty_sand:     [0.20, 2.0, [0.20, 0.35, 0.50], [0.60, 0.70, 0.80]]
      loam:           [0.50, 1.5, [0.20, 0.30, 0.40], [0.40, 0.55, 0.70]]
      compacted_silt: [0.35, 1.0, [0.40, 0.50, 0.60], [0.40, 0.50, 0.60]]
  USUAL_ACCURACY:
    description: The medians of each prediction on measured soils, as `python -m benchmarks.methods hysteresis` gives them.
    row_type: Accuracy
    columns:
      r_squared: Of the wetting points.
      relative_rmse: Over the range of the drying water contents.
    rows:
      proposed:    [0.75, 0.117]
      soil_type:   [0.65, 0.166]
      scaling:     [0.64, 0.199]
      kool_parker: [0.57, 0.170]
      one point:   [0.91, 0.069]
      two points:  [0.93, 0.073]
