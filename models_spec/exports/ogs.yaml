# The properties of a medium in OpenGeoSys 6. The parameters arrive in Pa and m/s, and the levels as degrees of saturation.
title: OpenGeoSys
forms:
  - model: van_genuchten_mualem
    theory: mualem
    needs: {tortuosity: 0.5}
    values:
      residual_liquid_saturation: residual
      residual_gas_saturation: 1 - saturated
      exponent: 1 - 1/n
      p_b: 1/alpha
      permeability: k_s*1.002e-3/(998.2*9.80665)    # in m², for water at 20 °C
