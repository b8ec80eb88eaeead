name: burdine
title: Burdine
reference: Burdine (1953), doi:10.2118/225-g
formula: S**tortuosity*pores(S, 2, psi, inf)/pores(S, 2, 0, inf)
tortuosity: 2
