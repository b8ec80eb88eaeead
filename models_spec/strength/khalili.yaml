title: Khalili
reference: Khalili and Khabbaz (1998)
chi: 1 if psi <= air_entry else (psi/air_entry)**-0.55
