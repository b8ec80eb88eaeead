title: Fredlund
reference: Fredlund, Xing, Fredlund and Barbour (1996)
chi: saturation(psi)**kappa
