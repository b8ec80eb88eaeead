source: Zhai and Rahardjo (2012), as Tang, Borden and Gabr (2019) use it; their data are doi:10.17632/p9tmzckdpt.1
# The article of 2012 was not at hand. Its short formula is the one commonly quoted, in which k stands for an exponent.
claims:
  - label: Short formula, with k = m
    model: fredlund_xing
    quantity: approximate_air_entry_value
    printed: alpha*exp(-3.72*1.31**(m + 1)*(1 - exp(-m/3.67))/(n*m))
    usual: &usual {n: [0.7, 4], m: [0.3, 2]}
    known_difference: It is the tangent at psi = a on the curve without its correction, with rounded constants.
  - label: Short formula, with k = n
    model: fredlund_xing
    quantity: approximate_air_entry_value
    printed: alpha*exp(-3.72*1.31**(n + 1)*(1 - exp(-m/3.67))/(n*m))
    usual: *usual
    known_difference: The algebra needs k = m, but k = n is in use.

  - label: Table E-3 of Tang et al., by the short formula with k = n
    model: fredlund_xing_published
    quantity: a*exp(-3.72*1.31**(n + 1)*(1 - exp(-m/3.67))/(n*m))
    at: &held {h_r: 3000}
    tolerance: 0.05
    columns: &columns [saturated, a, n, m, printed]
    rows: &tubes
      ST-36: [0.541, 14.9, 0.78, 0.60, 2.1]
      ST-47: [0.615, 38.5, 2.04, 0.30, 13.0]
      ST-70: [0.533, 30.9, 0.85, 0.64, 5.1]
      ST-38: [0.611, 36.3, 1.64, 0.61, 11.4]
      ST-50: [0.594, 72.4, 1.14, 0.97, 18.0]
      ST-40: [0.580, 49.8, 0.76, 1.63, 8.8]
      ST-61: [0.422, 44.6, 1.65, 0.33, 13.4]
      ST-28: [0.435, 49.9, 1.66, 1.03, 16.7]
      ST-64: [0.442, 69.2, 1.03, 1.73, 17.8]
      ST-32: [0.509, 73.6, 1.10, 1.45, 19.2]
      ST-79: [0.456, 33.0, 1.42, 1.12, 10.1]
      ST-34: [0.490, 36.3, 1.01, 1.32, 8.5]
  - label: Table E-3 of Tang et al., by the short formula with k = m
    model: fredlund_xing_published
    quantity: a*exp(-3.72*1.31**(m + 1)*(1 - exp(-m/3.67))/(n*m))
    at: *held
    tolerance: 0.05
    columns: *columns
    rows: *tubes
    known_difference: The table was worked out with k = n.
  - label: Table E-3 of Tang et al., as the tangent at psi = a
    model: fredlund_xing_published
    quantity: approximate_air_entry_value
    at: *held
    tolerance: 0.05
    columns: *columns
    rows: *tubes
    known_difference: So the table does not give Zhai and Rahardjo's own construction.
  - label: Table E-3 of Tang et al., as the air-entry value
    model: fredlund_xing_published
    quantity: air_entry_value
    at: *held
    tolerance: 0.05
    columns: *columns
    rows: *tubes
    known_difference: The tangent at the true inflection gives other values again.

  - label: The exponent k in the article of 2012
    uncheckable: The article was not at hand, so whether k = n is its slip or that of Tang et al. is unconfirmed.
  - label: Residual suction
    uncheckable: The suction at which Zhai and Rahardjo draw their second tangent is unconfirmed.
