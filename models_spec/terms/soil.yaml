# What every file in properties/ and strength/ may use, besides the curve itself. docs/properties.md has the language.

inputs:
  field_capacity_suction:
    {unit: kPa, above: 0, default: 33, description: the suction of field capacity}
  wilting_point_suction:
    {unit: kPa, above: field_capacity_suction, default: 1500, description: the suction at which plants wilt for good}
  dry_density: {unit: g/cm³, above: 0, below: 5, description: the mass of the solids over the whole volume}
  porosity: {above: 0, below: 1, description: "the pores' share of the volume, for a curve of degree of saturation"}
  surface_tension: {unit: mN/m, at_least: 1, default: 72.8, description: that of water against air}    # at 20 °C
  contact_angle: {unit: degrees, at_least: 0, below: 90, default: 0, description: the angle between the water and a pore's wall}
  residual_tangent:
    unit: kPa
    above: 0
    default: flattened(0.1)    # Papers draw this tangent by eye, or at 3000 kPa. `fit --residual-point` has this rule too.
    description: where the second tangent touches the curve, for the residual suction
  residual_water:
    at_least: 0
    default: [residual, water(3000)]    # Vanapalli et al. (1996) take 3000 kPa for a curve that has no residual level.
    description: the water content at which the effective saturation is zero
  plasticity_index: {unit: "%", at_least: 0, description: the liquid limit less the plastic limit}
  kappa:
    above: 0    # which the default is not from a plasticity index of 70
    default: 1 + 0.0975*plasticity_index - 0.0016*plasticity_index**2    # Garven and Vanapalli (2006)
    description: the exponent of Fredlund's method of strength
  cohesion: {unit: kPa, at_least: 0, description: "the effective cohesion, c'"}
  friction_angle: {unit: degrees, at_least: 0, below: 90, description: "the effective angle of friction, phi'"}
  net_stress: {unit: kPa, at_least: 0, default: 0, description: the normal stress less the air pressure}

# Each is a function of psi. Some have a formula for each kind of water content, and none where it cannot be known.
functions:
  theta:    # by volume. Water weighs 1 g/cm³.
    volumetric: water(psi)
    saturation: water(psi)*porosity
    gravimetric: water(psi)*dry_density
  w:    # by mass
    volumetric: water(psi)/dry_density
    saturation: water(psi)*porosity/dry_density
    gravimetric: water(psi)
  saturation:    # A gravimetric curve falls as a clay shrinks, while its pores are still full.
    volumetric: min(1, water(psi)/saturated)
    saturation: min(1, water(psi))
  effective_saturation:
    volumetric: &effective min(1, max(0, (water(psi) - residual_water)/(saturated - residual_water)))
    saturation: *effective
  pore_radius: 2*surface_tension*cos(contact_angle*pi/180)/psi    # in µm, since mN/m is µm kPa

pore_sizes:
  radius: {title: Equivalent pore radius, unit: µm, formula: pore_radius(psi)}
  density:
    title: Pore-size density
    unit: water
    at_least: 0
    formula: max(0, log_slope(water(psi), psi)/log_slope(ln(pore_radius(psi)), psi))

# chi is that of the chosen file in strength/.
envelope:
  suction_stress: {title: Suction stress, unit: kPa, formula: -chi*psi}    # Lu, Godt and Wu (2010)
  shear_strength:
    title: Shear strength
    unit: kPa
    formula: cohesion + (net_stress + chi*psi)*tan(friction_angle*pi/180)    # Mohr and Coulomb, in Bishop's stress
