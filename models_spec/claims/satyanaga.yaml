source: Satyanaga, Kim, Moon and Wijaya, Exponential functions for modelling hysteresis of soil-water characteristic curves
claims:
  - label: Eq. 4
    model: satyanaga_drying
    quantity: water_content
    suction: {above: psi_aev, below: 1e6}
    where:
      bracket: (saturated - residual)*exp(-5*(psi - psi_aev)/(psi_r - psi_aev)) + residual
    printed: (1 - ln(1 + psi/psi_r)/ln(1 + 1e6/psi_r))*bracket
  - label: Eq. 5
    model: satyanaga_wetting
    quantity: water_content
    symbols:
      psi_rw: {unit: kPa, above: 0}
    suction: {above: psi_bw, below: 1e6}
    where:
      bracket: (saturated - residual)*exp(-5*(psi - psi_bw)/(psi_w - psi_bw)) + residual
    printed: (1 - ln(1 + psi/psi_w)/ln(1 + 1e6/psi_w))*bracket
    literal: (1 - ln(1 + psi/psi_w)/ln(1 + 1e6/psi_rw))*bracket
    note: The paper does not define psi_rw. It is read as psi_w, by analogy with Eq. 4.
  - label: Eq. 10
    model: satyanaga_drying
    quantity: R_SL
    printed: 1 + log10(chi_r/chi_aev)/log10(psi_r/psi_aev)
  - label: Eq. 12
    model: satyanaga_drying
    quantity: log10(chi_r/chi_aev)
    printed: lambda*(R_SL - 1)
    where: &lambda {lambda: log10(psi_r/psi_aev)}    # Eq. 11
  - label: Eq. 13
    model: satyanaga_drying
    quantity: chi_r/chi_aev
    printed: 10**(lambda*(R_SL - 1))
    where: *lambda
  - label: Eq. 17
    model: satyanaga_drying
    quantity: D_SL
    printed: (log10(1/chi_aev) + log10(1/chi_r))/2
    note: This is Eq. 14 with Eqs. 15 and 16. The gamma of Eq. 16 is read as chi.
  - label: Eq. 18
    model: satyanaga_drying
    quantity: chi_aev*chi_r
    printed: 10**(-2*D_SL)
    note: The gammas are read as chi_aev and chi_r.
  - label: Eq. 19
    model: satyanaga_drying
    quantity: chi_aev
    printed: 10**(-D_SL - lambda*(R_SL - 1)/2)
    literal: 10*(-D_SL - lambda*(R_SL - 1)/2)
    where: *lambda
    note: The bracket is read as an exponent of 10.
  - label: Eq. 20
    model: satyanaga_drying
    quantity: chi_r
    printed: 10**(-D_SL + lambda*(R_SL - 1)/2)
    literal: 10*(-D_SL + lambda*(R_SL - 1)/2)
    where: *lambda
    note: The bracket is read as an exponent of 10.

  - label: Table 3, chi_aev
    model: satyanaga_drying
    symbols:
      psi_bw: {unit: kPa, above: 0}
    quantity: psi_bw/psi_aev
    tolerance: 0.015    # the suctions of Tables 2 and 3 have as few as two digits
    columns: [psi_aev, psi_bw, printed]
    rows:
      Beaver Creek sand: [1.6, 0.88, 0.55]
      Processed silt: [6.2, 3.04, 0.49]
      Soil mixture: [0.10, 0.09, 0.90]
      Gravelly sand I: [0.06, 0.016, 0.26]
      Gravelly sand II: [0.12, 0.001, 0.01]
      Compacted silt: [36, 14, 0.40]
      Loose silty sand: [2.5, 0.85, 0.34]
      Dense silty sand: [2.8, 0.868, 0.31]
      Caribou silt loam: [7.6, 2.356, 0.31]
      Medium sand: [0.81, 0.1458, 0.18]
      Fine sand: [1.4, 0.87, 0.62]
      Coarse kaolin: [42, 11, 0.25]

  - label: Table 3, chi_r
    model: satyanaga_drying
    symbols:
      psi_w: {unit: kPa, above: 0}
    quantity: psi_w/psi_r
    tolerance: 0.015    # the suctions of Tables 2 and 3 have as few as two digits
    columns: [psi_r, psi_w, printed]
    rows:
      Beaver Creek sand: [18, 9.4, 0.52]
      Processed silt: [269, 110, 0.41]
      Soil mixture: [13, 1.6, 0.12]
      Gravelly sand I: [0.61, 0.45, 0.74]
      Gravelly sand II: [0.94, 0.46, 0.49]
      Compacted silt: [583, 315, 0.54]
      Loose silty sand: [7.9, 4.98, 0.63]
      Dense silty sand: [8.9, 6.0, 0.67]
      Caribou silt loam: [41, 27, 0.66]
      Medium sand: [9.1, 4.2, 0.46]
      Fine sand: [11, 4.5, 0.41]
      Coarse kaolin: [617, 413, 0.67]

  - label: Table 4, chi_aev
    model: satyanaga_drying
    quantity: chi_aev
    tolerance: 0.01
    columns: [psi_aev, psi_r, D_SL, R_SL, printed]
    note: D_SL and R_SL by soil are in this table, not in Table 6 as the text says.
    rows:
      Beaver Creek sand: [1.6, 18, 0.35, 1.0, 0.45]
      Processed silt: [6.2, 269, 0.35, 1.0, 0.45]
      Soil mixture: [0.10, 13, 0.35, 1.0, 0.45]
      Gravelly sand I: [0.06, 0.61, 0.20, 2.0, 0.19]
      Gravelly sand II: [0.12, 0.94, 0.20, 2.0, 0.22]
      Compacted silt: [36, 583, 0.35, 1.0, 0.45]
      Loose silty sand: [2.5, 7.9, 0.20, 2.0, 0.35]
      Dense silty sand: [2.8, 8.9, 0.20, 2.0, 0.35]
      Caribou silt loam: [7.6, 41, 0.50, 1.5, 0.21]
      Medium sand: [0.81, 9.1, 0.20, 2.0, 0.19]
      Fine sand: [1.4, 11, 0.20, 2.0, 0.22]
      Coarse kaolin: [42, 617, 0.50, 1.5, 0.16]

  - label: Table 4, chi_r
    model: satyanaga_drying
    quantity: chi_r
    tolerance: 0.01
    columns: [psi_aev, psi_r, D_SL, R_SL, printed]
    known_difference: The table caps chi_r at 1, which the text does not state.
    rows: &chi_r
      Beaver Creek sand: [1.6, 18, 0.35, 1.0, 0.45]
      Processed silt: [6.2, 269, 0.35, 1.0, 0.45]
      Soil mixture: [0.10, 13, 0.35, 1.0, 0.45]
      Gravelly sand I: [0.06, 0.61, 0.20, 2.0, 1.0]
      Gravelly sand II: [0.12, 0.94, 0.20, 2.0, 1.0]
      Compacted silt: [36, 583, 0.35, 1.0, 0.45]
      Loose silty sand: [2.5, 7.9, 0.20, 2.0, 1.0]
      Dense silty sand: [2.8, 8.9, 0.20, 2.0, 1.0]
      Caribou silt loam: [7.6, 41, 0.50, 1.5, 0.48]
      Medium sand: [0.81, 9.1, 0.20, 2.0, 1.0]
      Fine sand: [1.4, 11, 0.20, 2.0, 1.0]
      Coarse kaolin: [42, 617, 0.50, 1.5, 0.62]

  - label: Table 4, chi_r capped at 1
    model: satyanaga_drying
    quantity: min(chi_r, 1)
    tolerance: 0.01
    columns: [psi_aev, psi_r, D_SL, R_SL, printed]
    rows: *chi_r

  - label: Tables 2 to 5, R²
    uncheckable: The measurements are not printed.
