name: gallipoli
title: Gallipoli, with the void ratio
reference: Gallipoli, Wheeler and Karstunen (2003), Géotechnique 53(1), 105-112
formula: (1 + (phi*e**k*psi)**n)**(-m)
parameters:
  phi: {unit: 1/kPa, above: 0}
  k: {at_least: 0, fit: [0, 30], description: how strongly the air-entry value falls as the void ratio grows}
  n: {above: 0, fit: [0.05, 50]}
  m: {above: 0, fit: [0.001, 50]}
  e: {above: 0, fit: [0.1, 10], measured: true, description: void ratio}
note: >-
  The form is the one commonly quoted; the article was not at hand. It has v - 1 for e, and psi for k. It is for the
  degree of saturation, with saturated held at 1 and residual at 0.
