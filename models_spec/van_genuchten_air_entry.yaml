name: van_genuchten_air_entry
title: van Genuchten-Mualem with an air entry
reference: Vogel, van Genuchten and Cislerova (2001), Advances in Water Resources 24(2), 133-144; Ippisch, Vogel and Bastian (2006), Advances in Water Resources 29(12), 1780-1789
aliases: [vogel, ippisch]
formula: 1 if psi <= psi_s else ((1 + (alpha*psi)**n)/(1 + (alpha*psi_s)**n))**(-(n - 1)/n)
parameters:
  alpha: {unit: 1/kPa, above: 0}
  n: {above: 1, fit: [1.001, 50]}
  psi_s: {unit: kPa, above: 0, default: 0.196133, description: the suction up to which the soil stays saturated}
relations:
  unknowns: [m]
  equations: [m = 1 - 1/n]
note: psi_s is 2 cm of water, as in model 3 of HYDRUS, unless you fix it at another value or give it bounds.
