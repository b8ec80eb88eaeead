title: Tangents on the log-suction axis
reference: Soltani et al. (2021), Eq. 5; the residual point is that of Vanapalli et al. (1998)
inputs:
  touch: {above: 0, description: the suction at which the tangent touches the curve}
  value: {description: the curve there}
  slope: {description: its slope against ln(psi) there}
  level: {description: the level to which the tangent is extended}
  tail_touch: {above: 0, description: the suction at which a second tangent touches}
  tail_value: {description: the curve there}
  tail_slope: {description: its slope against ln(psi) there}
where:
  tail_tangent: tail_value + tail_slope*ln(psi/tail_touch)
formulas:
  tangent: value + slope*ln(psi/touch)
  suction_at_level: solve(tangent, level, psi)    # the air-entry value, if the level is the saturated one
  crossing: solve(tangent, tail_tangent, psi)     # the residual point
