name: wijaya_leong
title: Wijaya and Leong, five straight segments with rounded corners
reference: Wijaya and Leong (2016), Soils and Foundations 56(2), 291-300; Table 1 of Yan et al. (2021)
gives: water_content
formula: saturated - m_2*(R_2 - R_3) - m_3*(R_3 - R_4) - m_4*(R_4 - R_5)
parameters:
  saturated: {above: 0, fit: [0.001, 1]}
  m_2: {above: 0, fit: [1e-3, 10], description: water lost per decade as the coarse pores drain}
  m_3: {above: 0, fit: [1e-5, 10], description: water lost per decade between the two families of pores}
  m_4: {above: 0, fit: [1e-4, 10], description: water lost per decade as the fine pores drain}
  s_2: {unit: kPa, above: 0, fit: [1e-4, 1e5], description: where segment 2 starts}
  s_3: {unit: kPa, above: s_2, fit: [1e-3, 1e6], description: where segment 3 starts}
  s_4: {unit: kPa, above: s_3, fit: [1e-3, 1e6], description: where segment 4 starts}
  s_5: {unit: kPa, above: s_4, fit: [1e-3, 1e6], description: where segment 5 starts}
  c: {above: 0, fit: [0.5, 20], description: sharpness of the corners}
where:
  R_2: log(1 + (psi/s_2)**(2*c/log(10)))/(2*c)
  R_3: log(1 + (psi/s_3)**(2*c/log(10)))/(2*c)
  R_4: log(1 + (psi/s_4)**(2*c/log(10)))/(2*c)
  R_5: log(1 + (psi/s_5)**(2*c/log(10)))/(2*c)
modes: 2
note: >-
  The table's logarithms are read as base 10, and s_i as the place where segments i - 1 and i meet. The first and last
  segments are level, or the curve would be unbounded; s_1 then moves to zero suction, and the table's cosh form of
  R_i becomes this ramp. All corners share one c, since different ones can make the curve rise.
