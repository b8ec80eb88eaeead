title: Vanapalli
reference: Vanapalli, Fredlund, Pufahl and Clifton (1996). Lu, Godt and Wu (2010) have the same chi.
chi: effective_saturation(psi)
