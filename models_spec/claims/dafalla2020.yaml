source: Dafalla, Al-Mahbashi, Almajed and Al-Shamrani (2020), Predicting soil-water characteristic curves of clayey sand soils using area computation
# The worked example of section 4.4, for the mixture with 15% bentonite. Water content is in percent.
claims:
  - label: Eq. 2, ln(1 + 1e6/h_r)
    model: fredlund_xing_corrected
    at: &example {alpha: 8233.479, n: 0.7669, m: 7.2059, h_r: 12014.65}
    quantity: ln(1 + 1e6/h_r)
    printed: 4.4335
    tolerance: 0.0001
  - label: Eq. 2, area
    model: fredlund_xing_corrected
    at: *example
    quantity: 22.5*integral(effective_saturation, psi, 0.01, 1905.46)
    printed: 27492.126
    tolerance: 0.001
    known_difference: The printed area is 0.012% too large.
  - label: Eq. 2, area on the semi-logarithmic plot
    model: fredlund_xing_corrected
    at: *example
    quantity: 22.5*integral(effective_saturation/(psi*ln(10)), psi, 0.01, 1905.46)
    printed: 27492.126
    tolerance: 0.001
    known_difference: The prose describes the area over log10(psi), but the printed number is the area over psi.
  - label: Section 4.4, inflection
    model: fredlund_xing_corrected
    at: *example
    quantity: inflection
    printed: 1905.46
    tolerance: 0.01
    known_difference: The printed limit of the integral is not the inflection on the log axis.
  - label: Table 4, AEV of 15% B
    model: fredlund_xing_corrected
    at: *example
    quantity: air_entry_value
    printed: 170
    tolerance: 0.1
    known_difference: The paper's tangents were drawn by hand.
  - label: Figure 10
    uncheckable: The areas of the other mixtures are given only in figures.
