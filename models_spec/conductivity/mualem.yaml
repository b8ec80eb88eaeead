name: mualem
title: Mualem
reference: Mualem (1976), doi:10.1029/wr012i003p00513
formula: S**tortuosity*(pores(S, 1, psi, inf)/pores(S, 1, 0, inf))**2
tortuosity: 0.5
