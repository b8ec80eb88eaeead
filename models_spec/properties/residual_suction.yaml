title: Residual suction
reference: Vanapalli, Sillers and Fredlund (1998)
unit: kPa
above: 0
where:
  steepest: water(inflection) + log_slope(water(psi), inflection)*ln(psi/inflection)
  tail: water(residual_tangent) + log_slope(water(psi), residual_tangent)*ln(psi/residual_tangent)
  crossing: solve(steepest, tail, psi)
formula: piecewise((crossing, inflection <= crossing <= residual_tangent))    # and otherwise there is none
