title: Volumes from masses, in a soil that shrinks
reference: Fredlund, Wilson and Fredlund (2002), Representation and estimation of the shrinkage curve
inputs:
  w: {at_least: 0, description: the gravimetric water content}
  void_ratio: {above: 0}
  G_s: {above: 0, description: specific gravity}
  a: {above: 0, description: the void ratio when dry}
  b: {above: 0, description: "the water content at which the line of the wet soil reaches that, near the shrinkage limit"}
  c: {above: 0, description: how sharply the curve turns there}
formulas:
  saturation: w*G_s/void_ratio
  volumetric: w*G_s/(1 + void_ratio)
  shrinkage_curve: a*((w/b)**c + 1)**(1/c)
