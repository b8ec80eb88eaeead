title: Dexter's S
reference: Dexter (2004), Geoderma 120, 201-214. Its classes of physical quality change at 0.02, 0.035 and 0.05.
above: 0
formula: -log_slope(w(psi), inflection)
