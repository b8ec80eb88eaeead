source: A worked example
claims:
  - label: Air-entry value
    model: weibull
    quantity: air_entry_value
    printed: a*exp((1 - e)/k)
