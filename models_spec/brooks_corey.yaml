name: brooks_corey
title: Brooks-Corey
reference: Brooks and Corey (1964), Hydrology Papers 3, Colorado State University
aliases: [bc]
formula: 1 if psi < alpha else (psi/alpha)**(-lambda)
parameters:
  alpha: {unit: kPa, above: 0, description: bubbling pressure}
  lambda: {above: 0, fit: [0.001, 50], description: pore-size distribution index}
