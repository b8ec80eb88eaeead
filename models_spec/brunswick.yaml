name: brunswick
title: Brunswick, with a van Genuchten-Mualem capillary part
reference: Weber, Durner, Streck and Diamantopoulos (2019), doi:10.1029/2018WR024584, as spsh and pedon have it
gives: water_content
formula: (saturated - residual)*capillary + residual*noncapillary if psi < oven_dry else 0
parameters:
  residual: {at_least: 0, fit: [0, 0.99], description: "the most water in films and corners, their theta_ncs"}
  saturated: {above: residual, fit: [0.001, 1], description: their theta_cs + theta_ncs}
  alpha: {unit: 1/kPa, above: 0, fit: [1e-4, 1e3]}
  n: {above: 1, fit: [1.01, 15]}
where:
  oven_dry: 0.0980665*10**6.8
  G: (1 + (alpha*psi)**n)**(-(n - 1)/n)
  G_dry: (1 + (alpha*oven_dry)**n)**(-(n - 1)/n)
  capillary: (G - G_dry)/(1 - G_dry)
  noncapillary: 1 - integral((1 - G)/psi, psi, 0, psi)/integral((1 - G)/psi, psi, 0, oven_dry)
conductivity:
  formula: (1 - omega)*bundle + omega*film if psi < oven_dry else 0
  where:
    bundle: capillary**tortuosity*(pores(G, 1, psi, oven_dry)/pores(G, 1, 0, oven_dry))**2
    film: 10**(-1.5*6.8*(1 - noncapillary))
  parameters:
    omega: {at_least: 0, below: 1, default: 0, fit: [1e-12, 0.5], description: the share of film flow at saturation}
  tortuosity: 0.5
note: >-
  The integrals are of 1 - capillary over the logarithm of suction, less a factor that cancels. They start at zero
  suction, and those of spsh and pedon at 0.001 cm. The film's conductivity falls by 1.5 decades for each unit of pF,
  up to oven-dry at pF 6.8.
