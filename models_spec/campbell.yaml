name: campbell
title: Campbell
reference: Campbell (1974), Soil Science 117(6), 311-314
gives: water_content
formula: saturated if psi <= psi_e else saturated*(psi/psi_e)**(-1/b)
parameters:
  saturated: {above: 0, fit: [0.001, 1]}
  psi_e: {unit: kPa, above: 0, description: air-entry suction}
  b: {above: 0, fit: [0.05, 1000], description: pore-size index}
conductivity: burdine
note: This is brooks_corey with no residual water, and with b = 1/lambda.
