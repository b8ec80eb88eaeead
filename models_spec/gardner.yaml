name: gardner
title: Gardner
reference: Gardner (1958), Highway Research Board Special Report 40; Eq. 7 of Soltani et al. (2021)
formula: 1/(1 + alpha*psi**n)
parameters:
  alpha: {unit: kPa**(-n), above: 0}
  n: {above: 0, fit: [0.02, 30]}
