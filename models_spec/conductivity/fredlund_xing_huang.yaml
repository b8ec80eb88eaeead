name: fredlund_xing_huang
title: Fredlund, Xing and Huang
reference: Fredlund, Xing and Huang (1994), doi:10.1139/t94-062, as public codes have it
aliases: [fxh]
formula: 1 if psi < cutoff else S**tortuosity*still_filled/saturated
where:
  # Each is the integral of (level - S(x))*(-dS/dx)/x**2, up to oven-dry. The levels are S(psi) and 1.
  still_filled: S*pores(S, 2, psi, 1e6) - pores(S**2, 2, psi, 1e6)/2
  saturated: pores(S, 2, cutoff, 1e6) - pores(S**2, 2, cutoff, 1e6)/2
tortuosity: 0
cutoff: air_entry_value
