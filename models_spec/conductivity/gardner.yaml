name: gardner
title: Gardner's exponential
reference: Gardner (1958), doi:10.1097/00010694-195804000-00006
aliases: [exponential]
formula: exp(-gardner_alpha*psi)
parameters:
  # The default is about 0.01/cm, as in a loam. The retention curve says nothing of it.
  gardner_alpha: {unit: 1/kPa, above: 0, default: 0.1, fit: [1e-6, 1e3], description: the rate at which K falls}
