format: 1
name: two_pores
title: Two logistic modes
reference: Invented for the tests
note: The second mode is declared first, and mode 1 is still the one that drains first.
aliases: [pair]
formula: w_1*coarse + (1 - w_1)*fine
parameters:
  a_2: {unit: kPa, above: 0}
  a_1: {unit: kPa, above: 0}
  w_1: {at_least: 0, at_most: 1, fit: [0.01, 0.99], description: share of the first mode}
where:
  coarse: 1/(1 + (psi/a_1)^2)
  fine: 1/(1 + (psi/a_2)^2)
modes: 2
