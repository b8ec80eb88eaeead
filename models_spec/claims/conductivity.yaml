source: Closed forms of relative conductivity, as they are commonly printed
# The original articles were not at hand. Each form is that of public codes and manuals, under its usual author.
claims:
  - label: van Genuchten (1980), by Mualem
    model: van_genuchten_mualem
    quantity: mualem(1/2, 0)
    printed: sqrt(effective_saturation)*(1 - (1 - effective_saturation**(1/m))**m)**2
  - label: van Genuchten (1980), by Burdine
    model: van_genuchten_burdine
    where: {m: 1 - 2/n}
    quantity: burdine(2, 0)
    printed: effective_saturation**2*(1 - (1 - effective_saturation**(1/m))**m)
  - label: van Genuchten and Nielsen (1985), by Mualem
    model: van_genuchten
    symbols: {excess: {above: 0, fit: [0.01, 20]}}
    at: {n: 1 + excess}
    quantity: mualem(1/2, 0)
    printed: sqrt(effective_saturation)*betainc(m + 1/n, 1 - 1/n, effective_saturation**(1/m))**2
  - label: van Genuchten and Nielsen (1985), by Burdine
    model: van_genuchten
    symbols: {excess: {above: 0, fit: [0.01, 20]}}
    at: {n: 2 + excess}
    quantity: burdine(2, 0)
    printed: effective_saturation**2*betainc(m + 2/n, 1 - 2/n, effective_saturation**(1/m))
  - label: Ippisch et al. (2006), by Mualem
    model: van_genuchten_air_entry
    suction: {above: psi_s}
    where: {S_c: (1 + (alpha*psi_s)**n)**(-m)}
    quantity: mualem(1/2, 0)
    printed: sqrt(effective_saturation)*((1 - (1 - (effective_saturation*S_c)**(1/m))**m)/(1 - (1 - S_c**(1/m))**m))**2
  - label: Brooks and Corey (1964), by Burdine
    model: brooks_corey
    suction: {above: alpha}
    quantity: burdine(2, 0)
    printed: effective_saturation**(3 + 2/lambda)
  - label: Mualem (1976), for Brooks and Corey's curve
    model: brooks_corey
    suction: {above: alpha}
    quantity: mualem(1/2, 0)
    printed: effective_saturation**(5/2 + 2/lambda)
  - label: Campbell (1974), by Burdine
    model: campbell
    suction: {above: psi_e}
    quantity: burdine(2, 0)
    printed: (water_content/saturated)**(2*b + 3)
  - label: Kosugi (1996), by Mualem
    model: kosugi
    quantity: mualem(1/2, 0)
    printed: sqrt(effective_saturation)*(erfc((log(psi/alpha)/n + n)/sqrt(2))/2)**2
  - label: Kosugi (1996), by Burdine
    model: kosugi
    quantity: burdine(2, 0)
    printed: effective_saturation**2*erfc((log(psi/alpha)/n + 2*n)/sqrt(2))/2
  - label: Priesack and Durner (2006), by Mualem
    model: durner
    where:
      filled_1: 1 - (1 - mode_1**(n_1/(n_1 - 1)))**((n_1 - 1)/n_1)
      filled_2: 1 - (1 - mode_2**(n_2/(n_2 - 1)))**((n_2 - 1)/n_2)
    quantity: mualem(1/2, 0)
    printed: sqrt(effective_saturation)*((R_1*alpha_1*filled_1 + (1 - R_1)*alpha_2*filled_2)/(R_1*alpha_1 + (1 - R_1)*alpha_2))**2
  - label: Russo (1988), as Mualem's integral with the tortuosity n
    model: russo
    at: {alpha: 1, n: 1/2, psi: 2}
    quantity: mualem(n, 0)
    printed: exp(-alpha*psi)
    tolerance: 0.001
    known_difference: Mualem's integral is 11% higher here. The exponential needs the power of S inside the integral.
  - label: Russo (1988), with S**(n/2) inside the integral
    model: russo
    quantity: (pores(effective_saturation**(1 + n/2), 1, psi, inf)/pores(effective_saturation**(1 + n/2), 1, 0, inf))**2
    printed: exp(-alpha*psi)
