// What a careful author of a flow solver would write: constants beforehand, shared powers, and no checks.
// The parameters are in the unit of pressure. For Brooks-Corey and Kosugi, alpha is the inverse of the scale.

#include <math.h>

typedef struct {
    double water, capacity, conductivity, conductivity_derivative;
} state;

typedef struct {
    double residual, span, k_s, tortuosity;
    double alpha[2], n[2], m[2], share[2], whole;
} soil;

static inline state from_saturation(const soil *s, double filled, double rise, double pores, double pores_rise)
{
    const double k = s->k_s * pow(filled, s->tortuosity) * pores * pores;
    const state at = {s->residual + s->span * filled, s->span * rise, k,
                      k * (s->tortuosity * rise / filled + 2 * pores_rise / pores)};
    return at;
}

static inline state saturated(const soil *s)
{
    const state at = {s->residual + s->span, 0, s->k_s, 0};
    return at;
}

// One mode. Mualem's integral is 1 - S*(alpha*h)**(n - 1), which needs no further power but cancels in dry soil.
static inline void mode(const soil *s, int i, double h, double *filled, double *rise, double *pores)
{
    const double power = pow(s->alpha[i] * h, s->n[i]);
    *filled = pow(1 + power, -s->m[i]);
    *rise = (s->n[i] - 1) * power * *filled / (h * (1 + power));
    *pores = power < 1e3 ? 1 - *filled * power / (s->alpha[i] * h) : -expm1(-s->m[i] * log1p(1 / power));
}

static inline state van_genuchten_mualem(const soil *s, double pressure)
{
    double filled, rise, pores;
    if (pressure >= 0) return saturated(s);
    mode(s, 0, -pressure, &filled, &rise, &pores);
    return from_saturation(s, filled, rise, pores, rise / (-pressure * s->alpha[0]));
}

static inline state durner(const soil *s, double pressure)
{
    double filled = 0, rise = 0, pores = 0;
    if (pressure >= 0) return saturated(s);
    for (int i = 0; i < 2; i++) {
        double own_filled, own_rise, own_pores;
        mode(s, i, -pressure, &own_filled, &own_rise, &own_pores);
        filled += s->share[i] * own_filled;
        rise += s->share[i] * own_rise;
        pores += s->share[i] * s->alpha[i] * own_pores;
    }
    return from_saturation(s, filled, rise, pores / s->whole, rise / (-pressure * s->whole));
}

static inline state brooks_corey(const soil *s, double pressure)
{
    const double scaled = -pressure * s->alpha[0];
    if (scaled <= 1) return saturated(s);
    const double logarithm = log(scaled), filled = exp(-s->n[0] * logarithm);
    const double exponent = s->n[0] * (s->tortuosity + 2) + 2, k = s->k_s * exp(-exponent * logarithm);
    const state at = {s->residual + s->span * filled, s->span * s->n[0] * filled / -pressure, k,
                      exponent * k / -pressure};
    return at;
}

static inline state kosugi(const soil *s, double pressure)
{
    if (pressure >= 0) return saturated(s);
    const double scaled = -pressure * s->alpha[0], z = log(scaled) / s->n[0];
    const double rise = exp(-z * z / 2) / (2.5066282746310002 * s->n[0] * -pressure);
    const double filled = erfc(z * 0.7071067811865476) / 2, pores = erfc((z + s->n[0]) * 0.7071067811865476) / 2;
    return from_saturation(s, filled, rise, pores, rise / (scaled * s->whole));
}
