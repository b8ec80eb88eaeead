name: russo
title: Russo
reference: Russo (1988), doi:10.1029/wr024i003p00453; Eq. 14 of Soltani et al. (2021)
formula: ((1 + alpha*psi/2)*exp(-alpha*psi/2))**(2/(n + 2))
parameters:
  alpha: {unit: 1/kPa, above: 0}
  n: {above: 0, fit: [0.01, 50]}
conductivity: exp(-alpha*psi)    # Gardner's, with which this curve is paired
