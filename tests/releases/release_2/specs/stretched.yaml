name: stretched
title: A stretched exponential
reference: Invented for this test
formula: exp(-(psi/a)**n)
parameters:
  a: {unit: kPa, above: 0}
  n: {above: 0}
