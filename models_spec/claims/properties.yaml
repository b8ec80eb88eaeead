source: Closed forms for the properties of a curve, as they are commonly printed
# The original articles were not at hand. Each form is that of public codes, under its usual author.
claims:
  - label: Dexter (2004), the slope at the inflection
    model: van_genuchten
    symbols:
      residual: {at_least: 0, fit: [0, 0.2]}
      saturated: {above: residual, fit: [0.2, 1]}
    quantity: -(saturated - residual)*inflection*first_derivative_at_inflection
    printed: n*(saturated - residual)*(1 + 1/m)**(-1 - m)
  - label: Morel-Seytoux et al. (1996), the capillary length
    model: van_genuchten_mualem
    quantity: integral(mualem(1/2, 0), psi, 0, inf)
    printed: (0.046*m + 2.07*m**2 + 19.5*m**3)/(1 + 4.7*m + 16*m**2)/alpha
    usual: {n: [1.1, 4]}
    known_difference: It is an approximation, fitted to the integral.
