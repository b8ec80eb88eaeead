name: related
formula: (1 + k*psi^n)^(-c)
parameters:
  k: {unit: kPa**(-n), above: 0}
  n: {above: 0, fit: [0.2, 10]}
  c: {above: 0, default: 1, fit: [0.5, 2]}
approximate_at: k^(-1/n)
relations:
  given:
    depth: {above: 0}
  unknowns: [tail, reach]
  equations: [tail = n*c, reach = depth*n]
