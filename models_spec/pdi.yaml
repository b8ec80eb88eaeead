name: pdi
title: Peters-Durner-Iden, with a van Genuchten-Mualem capillary part
reference: Peters (2013), Water Resources Research 49(10), 6765-6780; Iden and Durner (2014), Water Resources Research 50(9), 7530-7534
gives: water_content
formula: (saturated - residual)*capillary + residual*adsorbed if psi < oven_dry else 0
parameters:
  residual: {at_least: 0, fit: [0, 0.99], description: the most water that is adsorbed}
  saturated: {above: residual, fit: [0.001, 1]}
  alpha: {unit: 1/kPa, above: 0, fit: [1e-4, 1e3]}
  n: {above: 1, fit: [1.01, 15]}
where:
  oven_dry: 0.0980665*10**6.8
  G: (1 + (alpha*psi)**n)**(-(n - 1)/n)
  G_dry: (1 + (alpha*oven_dry)**n)**(-(n - 1)/n)
  capillary: (G - G_dry)/(1 - G_dry)
  b: 0.1 + 0.2/n**2*(1 - exp(-(residual/(saturated - residual))**2))
  adsorbed: 1 - b*log(1 + (alpha*psi)**(1/(b*log(10))))/log10(alpha*oven_dry)
conductivity:
  formula: (1 - omega)*bundle + omega*film if psi < oven_dry else 0
  where:
    bundle: capillary**tortuosity*(pores(G, 1, psi, oven_dry)/pores(G, 1, 0, oven_dry))**2
    film: (alpha*oven_dry)**(-1.5*(1 - adsorbed))
  parameters:
    omega: {at_least: 0, below: 1, default: 0, fit: [1e-12, 0.5], description: the share of film flow at saturation}
  tortuosity: 0.5
note: >-
  The form of HYPROP-FIT, as two public codes have it: oven-dry at pF 6.8, and adsorbed water that starts to drain
  at 1/alpha. Hohenbrink et al. (2023) start it where the capillary part is 0.75, so their parameters are not these.
