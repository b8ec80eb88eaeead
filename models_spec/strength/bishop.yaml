title: Bishop
reference: Bishop (1959), with chi as the degree of saturation
chi: saturation(psi)
