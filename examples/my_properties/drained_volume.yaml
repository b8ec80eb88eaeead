title: Volume drained above a water table
unit: m³/m³
at_least: 0
inputs:
  depth: {unit: m, above: 0, default: 1, description: of the water table below the surface}
where:
  at_surface: 9.81*depth
formula: theta(0) - integral(theta(psi), psi, 0, at_surface)/at_surface
