source: Soltani et al. (2021), doi:10.1016/j.rineng.2021.100298
# Tables 1 and 2. The paper's psi_1 is written `inflection`, and its psi_1* is alpha.
claims:
  - label: Eq. 17
    model: van_genuchten_burdine
    quantity: first_derivative
    printed: -(n - 2)*(alpha*psi)**n/(psi*(1 + (alpha*psi)**n)**((2*n - 2)/n))
  - label: Eq. 18
    model: gardner
    quantity: first_derivative
    printed: -n*alpha*psi**n/(psi*(1 + alpha*psi**n)**2)
  - label: Eq. 19
    model: brutsaert
    quantity: first_derivative
    printed: -n*(psi/alpha)**n/(psi*(1 + (psi/alpha)**n)**2)
  - label: Eq. 20
    model: van_genuchten_mualem
    quantity: first_derivative
    printed: -(n - 1)*(alpha*psi)**n/(psi*(1 + (alpha*psi)**n)**((2*n - 1)/n))
  - label: Eq. 21
    model: van_genuchten
    quantity: first_derivative
    printed: -n*m*(alpha*psi)**n/(psi*(1 + (alpha*psi)**n)**(m + 1))
  - label: Eq. 22
    model: tani
    quantity: first_derivative
    printed: -psi/alpha**2*exp(-psi/alpha)
  - label: Eq. 23
    model: mckee_bumb_exponential
    quantity: first_derivative
    printed: -1/alpha*exp(-psi/alpha)
  - label: Eq. 24
    model: mckee_bumb_fermi
    quantity: first_derivative
    printed: -exp((psi - alpha)/n)/(n*(1 + exp((psi - alpha)/n))**2)
  - label: Eq. 25
    model: russo
    quantity: first_derivative
    printed: -alpha**2*psi*((1 + alpha*psi/2)*exp(-alpha*psi/2))**(2/(n + 2))/((n + 2)*(alpha*psi + 2))
  - label: Eq. 26
    model: fredlund_xing
    quantity: first_derivative
    printed: -n*m*(psi/alpha)**n/(psi*(e + (psi/alpha)**n)*ln(e + (psi/alpha)**n)**(m + 1))
  - label: Eq. 27
    model: kosugi
    quantity: first_derivative
    printed: -exp(-(log(psi/alpha)/(sqrt(2)*n))**2)/(sqrt(2*pi)*n*psi)
    literal: -exp(-(log(psi/alpha)/(sqrt(2*n)))**2)/(sqrt(2*pi*n)*psi)
    note: The radical is read as ending before n, as in the model (Eq. 16).

  - label: Eq. 28
    model: van_genuchten_burdine
    quantity: second_derivative
    printed: (n - 1)*(n - 2)*(alpha*psi)**n*((alpha*psi)**n - 1)/(psi**2*(1 + (alpha*psi)**n)**((3*n - 2)/n))
  - label: Eq. 29
    model: gardner
    quantity: second_derivative
    printed: n*alpha*psi**n*((n + 1)*alpha*psi**n - (n - 1))/(psi**2*(1 + alpha*psi**n)**3)
  - label: Eq. 30
    model: brutsaert
    quantity: second_derivative
    printed: n*(psi/alpha)**n*((n + 1)*(psi/alpha)**n - (n - 1))/(psi**2*(1 + (psi/alpha)**n)**3)
  - label: Eq. 31
    model: van_genuchten_mualem
    quantity: second_derivative
    printed: (n - 1)*(alpha*psi)**n*(1 + n*((alpha*psi)**n - 1))/(psi**2*(1 + (alpha*psi)**n)**((3*n - 1)/n))
  - label: Eq. 32
    model: van_genuchten
    quantity: second_derivative
    printed: n*m*(alpha*psi)**n*((n*m + 1)*(alpha*psi)**n - (n - 1))/(psi**2*(1 + (alpha*psi)**n)**(m + 2))
  - label: Eq. 33
    model: tani
    quantity: second_derivative
    printed: (psi - alpha)/alpha**2*exp(-psi/alpha)
    known_difference: The denominator must be alpha**3, not alpha**2.
  - label: Eq. 34
    model: mckee_bumb_exponential
    quantity: second_derivative
    printed: 1/alpha**2*exp(-psi/alpha)
  - label: Eq. 35
    model: mckee_bumb_fermi
    quantity: second_derivative
    printed: exp((psi - alpha)/n)*(exp((psi - alpha)/n) - 1)/(n**2*(1 + exp((psi - alpha)/n))**3)
  - label: Eq. 36
    model: russo
    quantity: second_derivative
    printed: alpha**2*((alpha*psi)**2 - 2*(n + 2))*((1 + alpha*psi/2)*exp(-alpha*psi/2))**(2/(n + 2))/((n + 2)**2*(alpha*psi + 2)**2)
  - label: Eq. 37
    model: fredlund_xing
    quantity: second_derivative
    printed: n*m*(psi/alpha)**n*(n*(m + 1)*(psi/alpha)**n + ((psi/alpha)**n - e*(n - 1))*ln(e + (psi/alpha)**n))/(psi**2*(e + (psi/alpha)**n)**2*ln(e + (psi/alpha)**n)**(m + 2))
  - label: Eq. 38
    model: kosugi
    quantity: second_derivative
    printed: (n**2 + log(psi/alpha))*exp(-(log(psi/alpha)/(sqrt(2)*n))**2)/(sqrt(2*pi)*n**3*psi**2)
    literal: (n**2 + log(psi/alpha))*exp(-(log(psi/alpha)/(sqrt(2*n)))**2)/(sqrt(2*pi*n**3)*psi**2)
    note: The radical is read as ending before n, as in the model (Eq. 16).

  - label: Eq. 39
    model: van_genuchten_burdine
    quantity: inflection
    printed: 1/alpha*(n/(n - 2))**(1/n)
  - label: Eq. 40
    model: gardner
    quantity: inflection
    printed: (1/alpha)**(1/n)
  - label: Eq. 41
    model: brutsaert
    quantity: inflection
    printed: alpha
  - label: Eq. 42
    model: van_genuchten_mualem
    quantity: inflection
    printed: 1/alpha*(n/(n - 1))**(1/n)
  - label: Eq. 43
    model: van_genuchten
    quantity: inflection
    printed: 1/alpha*(1/m)**(1/n)
  - label: Eq. 44
    model: tani
    quantity: inflection
    printed: 2*alpha
  - label: Eq. 45
    model: mckee_bumb_exponential
    quantity: inflection
    printed: alpha
  - label: Eq. 46
    model: mckee_bumb_fermi
    quantity: arithmetic_inflection
    printed: alpha
    note: This is the inflection on the arithmetic axis, as the paper says. That on the log axis lies higher.
  - label: Eq. 47
    model: russo
    quantity: inflection
    printed: 2*G_n/alpha
    where: &russo {G_n: (n + 2 + sqrt((n + 2)*(n + 18)))/4}
  - label: Eq. 48
    model: fredlund_xing
    quantity: arithmetic_inflection
    printed: alpha
    known_difference: In general alpha is an inflection on neither axis. Eqs. 59, 70 and 81 are right given psi = alpha.
  - label: Eq. 49
    model: kosugi
    quantity: inflection
    printed: alpha

  - label: Eq. 50
    model: van_genuchten_burdine
    quantity: value_at_inflection
    printed: ((n - 2)/(2*n - 2))**((n - 2)/n)
  - label: Eq. 51
    model: gardner
    quantity: value_at_inflection
    printed: 1/2
  - label: Eq. 52
    model: brutsaert
    quantity: value_at_inflection
    printed: 1/2
  - label: Eq. 53
    model: van_genuchten_mualem
    quantity: value_at_inflection
    printed: ((n - 1)/(2*n - 1))**((n - 1)/n)
  - label: Eq. 54
    model: van_genuchten
    quantity: value_at_inflection
    printed: (m/(m + 1))**m
  - label: Eq. 55
    model: tani
    quantity: value_at_inflection
    printed: 3/e**2
  - label: Eq. 56
    model: mckee_bumb_exponential
    quantity: value_at_inflection
    printed: 1/e
  - label: Eq. 57
    model: mckee_bumb_fermi
    quantity: effective_saturation
    printed: 1/2
    at: {psi: alpha}
  - label: Eq. 58
    model: russo
    quantity: value_at_inflection
    printed: ((1 + G_n)/exp(G_n))**(2/(n + 2))
    where: *russo
  - label: Eq. 59
    model: fredlund_xing
    quantity: effective_saturation
    printed: 1/ln(e + 1)**m
    at: {psi: alpha}
  - label: Eq. 60
    model: kosugi
    quantity: value_at_inflection
    printed: 1/2

  - label: Eq. 61
    model: van_genuchten_burdine
    quantity: first_derivative_at_inflection
    printed: -n/inflection*((n - 2)/(2*n - 2))**((2*n - 2)/n)
  - label: Eq. 62
    model: gardner
    quantity: first_derivative_at_inflection
    printed: -n/(4*inflection)
  - label: Eq. 63
    model: brutsaert
    quantity: first_derivative_at_inflection
    printed: -n/(4*inflection)
  - label: Eq. 64
    model: van_genuchten_mualem
    quantity: first_derivative_at_inflection
    printed: -n/inflection*((n - 1)/(2*n - 1))**((2*n - 1)/n)
  - label: Eq. 65
    model: van_genuchten
    quantity: first_derivative_at_inflection
    printed: -n/inflection*(m/(m + 1))**(m + 1)
  - label: Eq. 66
    model: tani
    quantity: first_derivative_at_inflection
    printed: -4/(e**2*inflection)
  - label: Eq. 67
    model: mckee_bumb_exponential
    quantity: first_derivative_at_inflection
    printed: -1/(e*inflection)
  - label: Eq. 68
    model: mckee_bumb_fermi
    quantity: first_derivative
    printed: -1/(4*n)
    at: {psi: alpha}
  - label: Eq. 69
    model: russo
    quantity: first_derivative_at_inflection
    printed: -2*G_n**2/(inflection*(n + 2)*(G_n + 1))*((1 + G_n)/exp(G_n))**(2/(n + 2))
    where: *russo
  - label: Eq. 70
    model: fredlund_xing
    quantity: first_derivative
    printed: -n*m/(alpha*(e + 1)*ln(e + 1)**(m + 1))
    at: {psi: alpha}
  - label: Eq. 71
    model: kosugi
    quantity: first_derivative_at_inflection
    printed: -1/(sqrt(2*pi)*n*inflection)
    literal: -1/(sqrt(2*pi*n)*inflection)
    note: The radical is read as ending before n, as in the model (Eq. 16).

  - label: Eq. 72
    model: van_genuchten_burdine
    quantity: air_entry_value
    printed: inflection*exp((2*n - 2)/(n*(n - 2))*(1 - ((2*n - 2)/(n - 2))**((n - 2)/n)))
  - label: Eq. 73
    model: gardner
    quantity: air_entry_value
    printed: inflection*exp(-2/n)
  - label: Eq. 74
    model: brutsaert
    quantity: air_entry_value
    printed: inflection*exp(-2/n)
  - label: Eq. 75
    model: van_genuchten_mualem
    quantity: air_entry_value
    printed: inflection*exp((2*n - 1)/(n*(n - 1))*(1 - ((2*n - 1)/(n - 1))**((n - 1)/n)))
  - label: Eq. 76
    model: van_genuchten
    quantity: air_entry_value
    printed: inflection*exp((m + 1)/(n*m)*(1 - ((m + 1)/m)**m))
  - label: Eq. 77
    model: tani
    quantity: air_entry_value
    printed: inflection*exp((3 - e**2)/4)
  - label: Eq. 78
    model: mckee_bumb_exponential
    quantity: air_entry_value
    printed: inflection*exp(1 - e)
  - label: Eq. 79
    model: mckee_bumb_fermi
    quantity: approximate_air_entry_value
    printed: alpha*exp(-2*n/alpha)
    note: The tangent at psi = alpha, which approximates the air-entry value.
  - label: Eq. 80
    model: russo
    quantity: air_entry_value
    printed: inflection*exp((n + 2)*(G_n + 1)*((1 + G_n)/exp(G_n))**(2/(n + 2) - 1)/(2*G_n**2*((1 + G_n)/exp(G_n))**(2/(n + 2))))
    known_difference: The "- 1" stands in the exponent. It belongs after the power.
    where: *russo
  - label: Eq. 81
    model: fredlund_xing
    quantity: approximate_air_entry_value
    printed: alpha*exp((e + 1)*ln(e + 1)*(1 - ln(e + 1)**m)/(n*m))
    note: The tangent at psi = alpha, which approximates the air-entry value.
  - label: Eq. 82
    model: kosugi
    quantity: air_entry_value
    printed: inflection*exp(-sqrt(pi/2)*n)
