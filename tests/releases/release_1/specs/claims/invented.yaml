format: 1
source: Invented for the tests
claims:
  - label: A formula
    model: related
    quantity: inflection
    printed: (k*c)**(-1/n)
    literal: k*c**(-1/n)
    note: The bracket was lost.
  - label: One piece
    model: levelled
    quantity: log_log_slope
    suction: {above: entry}
    at: {residual: 0}
    printed: lambda
  - label: A limit
    model: related
    symbols:
      twice: {above: 0}
    where: {slope: "limit(log_log_slope, psi, inf)"}
    quantity: twice*slope
    printed: twice*tail
  - label: A table
    model: brutsaert
    quantity: air_entry_value
    tolerance: 0.01
    columns: [alpha, n, printed]
    rows:
      sand: [10, 2, 3.68]
      loam: [30, 1, 4.06]
  - label: A misprint
    model: pair
    quantity: effective_saturation
    printed: w_1*coarse + w_1*fine
    known_difference: The second weight is wrong.
  - label: A figure
    uncheckable: It has no numbers.
