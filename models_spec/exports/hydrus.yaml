# The material rows of HYDRUS-1D 4.08. The parameters arrive in the project's units of length and time.
title: HYDRUS
forms:
  - model: van_genuchten_mualem
    number: 0
    theory: mualem
    values: {thr: residual, ths: saturated, Alfa: alpha, n: n, Ks: k_s, l: tortuosity}
  - model: van_genuchten_air_entry
    number: 3
    theory: mualem
    needs: {psi_s: 0.196133}    # 2 cm, in kPa
    values: {thr: residual, ths: saturated, Alfa: alpha, n: n, Ks: k_s, l: tortuosity}
  # HYDRUS raises the saturation to l + 2 + 2/n, which is either theory with the right l.
  - model: brooks_corey
    number: 2
    theory: mualem
    values: {thr: residual, ths: saturated, Alfa: 1/alpha, n: lambda, Ks: k_s, l: tortuosity}
  - model: brooks_corey
    number: 2
    theory: burdine
    values: {thr: residual, ths: saturated, Alfa: 1/alpha, n: lambda, Ks: k_s, l: tortuosity - 1}
  - model: campbell
    number: 2
    theory: mualem
    values: {thr: 0, ths: saturated, Alfa: 1/psi_e, n: 1/b, Ks: k_s, l: tortuosity}
  - model: campbell
    number: 2
    theory: burdine
    values: {thr: 0, ths: saturated, Alfa: 1/psi_e, n: 1/b, Ks: k_s, l: tortuosity - 1}
  - model: kosugi
    number: 4
    theory: mualem
    values: {thr: residual, ths: saturated, Alfa: alpha, n: n, Ks: k_s, l: tortuosity}
  - model: durner
    number: 5
    theory: mualem
    values: {thr: residual, ths: saturated, Alfa: alpha_1, n: n_1, Ks: k_s, l: tortuosity, w2: 1 - R_1, Alfa2: alpha_2, n2: n_2}
