# What `compare` believes before it sees a curve. docs/posterior.md explains how these beliefs are used.
# Every `spread` is a standard deviation of a natural logarithm. "Tuned" means chosen on the tuning half of the ruled
# soils and on synthetic curves; `python -m benchmarks.posterior` reports on the other half and on other curves.

air_entry:
  lowest: 0.7  # kPa
  highest: 10000
  spread: 1.3
  reason: >
    Level in ln(suction) from coarse sands to compacted clays, so that no ordinary soil is pulled either way. It falls
    off as a normal curve on both sides, which leaves a gravel at 0.05 kPa and a bentonite at 100 MPa within about two
    standard deviations.

unseen_entry:
  factor: 20
  spread: 1
  odds: 0.25
  odds_from_zero: 0.1
  reason: >
    Suctions are mostly chosen so as to see the soil drain. An AEV more than `factor` below the lowest positive suction
    is therefore less likely, but only down to these odds, since some tests do measure the dry end alone. A test
    with a reading at zero suction is seldom one of those. Tuned.

shapes:
  - model: durner
    share: 0.31
    parameters:
      R_1: {from: 0.08, to: 0.92}
      alpha_1: 1
      n_1: {median: 4.3, spread: 0.55}
      alpha_2: {median: 0.7, spread: 0.8}
      n_2: {median: 1.28, spread: 0.4}
    reason: A sharp step with a long tail, as in sands and silts. Fits to the tuning soils cluster here.
  - model: durner
    share: 0.21
    parameters:
      R_1: {from: 0.15, to: 0.7}
      alpha_1: 1
      n_1: {median: 1.9, spread: 0.6}
      alpha_2: {median: 0.02, spread: 1.4}
      n_2: {median: 1.33, spread: 0.5}
    reason: Structural pores, and then a broad family of finer ones, as in loams. The tuning soils' second cluster.
  - model: durner
    share: 0.1
    parameters:
      R_1: {from: 0.1, to: 0.7}
      alpha_1: 1
      n_1: {median: 2.5, spread: 0.7}
      alpha_2: {median: 15, spread: 1.7}
      n_2: {median: 1.2, spread: 0.5}
    reason: A sloping wet branch before the steepest step, as in soils with cracks or root channels.
  - model: durner
    share: 0.07
    parameters:
      R_1: {from: 0.02, to: 0.8}
      alpha_1: 1
      n_1: {median: 2.5, spread: 0.6}
      alpha_2: {median: 0.03, spread: 1.3}
      n_2: {median: 2, spread: 0.8}
    reason: Two distinct steps, as in gap-graded and compacted soils. The first may be faint.
  - model: kosugi_bimodal
    share: 0.015
    parameters:
      R_1: {from: 0.4, to: 0.9}
      alpha_1: 1
      n_1: {median: 0.6, spread: 0.5}
      alpha_2: {median: 1, spread: 1}
      n_2: {median: 3.5, spread: 0.35}
    reason: One step, on a slope that runs both before and after it, as where a few pores are of every size.
  - model: van_genuchten_mualem
    share: 0.06
    parameters:
      alpha: 1
      n: {median: 1.8, spread: 1.1}
    reason: The commonest description of a soil, with n from about 1.1 for clays to 8 for uniform sands.
  - model: van_genuchten
    share: 0.12
    parameters:
      alpha: 1
      n: {median: 1.8, spread: 0.8}
      m: {median: 0.7, spread: 1.3}
    reason: One step of any skew, from a corner like Brooks and Corey's to a rounded shoulder with no tail.
  - model: kosugi
    share: 0.03
    parameters:
      alpha: 1
      n: {median: 1.2, spread: 0.6}
    reason: One symmetric step, from lognormal pore sizes.
  - model: kosugi
    share: 0.015
    parameters:
      alpha: 1
      n: {median: 0.17, spread: 0.6}
    reason: Nearly a cliff, as in glass beads and sieved sands. It is rare, so that a gap is not taken for one.
  - model: fredlund_xing_corrected
    share: 0.07
    parameters:
      alpha: {median: 10, spread: 1}
      n: {median: 2.5, spread: 0.7}
      m: {median: 0.7, spread: 0.6}
      h_r: {median: 300, spread: 2}
    reason: A tail that goes on falling in ln(suction) until the soil is dry, as adsorbed water does.

other_models:
  scale: 10  # kPa
  spread: 2.3
  most_residual: 0.4
  reason: >
    For a model that the user names. Each suction among its parameters lies within a factor of about 100 of `scale`;
    since the curve is then slid, only their ratios matter. A residual level inside the formula is up to this share of
    the saturated one. Other parameters take the range in which a fit starts its search.

saturated:
  volumetric:
    median: 0.45
    spread: 0.3
    most: 1
    reason: The porosity of most mineral soils is 0.3 to 0.65. The tails are heavy, for rocks and peats.
  saturation:
    median: 1
    spread: 0.08
    most: 1
    reason: A drying test starts full, or nearly so where air is trapped.
  gravimetric:
    median: 0.3
    spread: 0.7
    reason: From 0.1 for a dense gravel to over 1 for a slurried clay. The tails are heavy, for peats.

# From here on, amounts of water are shares of the wettest reading.

residual:
  mean: 0.08
  deviation: 0.25
  reason: >
    Small but wide, and cut off at zero. Where the readings are all drier than the usual saturated level, the deviation
    is a share of that level instead.

noise:
  sizes: [0.003, 0.007, 0.014, 0.04]
  shares: [0.2, 0.4, 0.33, 0.07]
  reason: >
    The standard deviation of one reading. In a soil that holds 0.45, these run from 0.001 for a good balance to 0.02
    for separate field cores.

drift:
  size: 0.003
  length: 1.5
  reason: >
    An error that readings within `length` in ln(suction) share, so that a hundred readings of one instrument do not
    count as a hundred tests. It is about 0.0015 in water content.

strays:
  chance: 0.007
  size: 0.15
  reason: A slip, a leak or a lost contact spoils about one reading in 150, by many times the noise.

departure:
  sizes: [0.003, 0.012, 0.04]
  shares: [0.4, 0.5, 0.1]
  spacing: 0.9
  correlation: 0.4
  margin: 2
  usual_slope: 0.12
  level_share: 0.15
  reason: >
    No soil follows a formula. It departs from its shape by smooth bumps, `spacing` apart in ln(suction) and out to
    `margin` beyond the readings. Their standard deviation is one of `sizes` where the curve has the usual slope. Their
    variance grows with the slope, from `level_share` of that where the curve is level. Tuned.

construction:
  spread: 0.05
  reason: >
    The tangent depends on detail that is finer than the bumps, and on how far that is smoothed before a ruler is laid
    on it. Even dense readings therefore leave the AEV open by about this much. Tuned.

steps:
  faint: 0.1
  visible: 0.03
  dip: 0.75
  reason: >
    A step ends where the slope has dipped to this share of its peak; anything less is a shoulder. A first step that
    drains under `faint` of the saturated water, such as that of a few cracks, does not set the AEV if a steeper one
    follows. One that drains under `visible` cannot be told from drift, and is not listed.
