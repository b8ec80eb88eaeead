// Richards' equation in one column over a water table, from a dry start, in cm and days. An example, not a product.
//
// Each cell balances its water over a backward Euler step, so mass is conserved. Newton's method solves those balances,
// with the derivatives that `at` gives. docs/compiled.md says how to choose MODEL and its PARAMETERS, and how to run it.

#include <stdio.h>
#include <string.h>

#define QUOTED(text) #text
#define HEADER(model) QUOTED(model.h)
#define JOINED(model, name) model##_##name
#define OF(model, name) JOINED(model, name)
#include HEADER(MODEL)

typedef OF(MODEL, state) state;
typedef struct {
    double down, by_lower, by_upper; // a flux, and its derivatives with respect to the heads on either side
} flux;

enum { CELLS = 100, MOST_ITERATIONS = 40 }; // cell 0 is the lowest
static const double CELL = 1, K_S = 25, RAIN = 2.5, POND = 2, DRY = -15000, DURATION = 100;
static OF(MODEL, soil) soil;
static int is_ponded;

static state at(double head) { return OF(MODEL, at)(&soil, head); }

// Darcy's law, with the mean of the two conductivities.
static flux between(double lower_head, state lower, double upper_head, state upper, double distance)
{
    const double k = (lower.conductivity + upper.conductivity) / 2;
    const double gradient = (upper_head - lower_head) / distance + 1;
    return (flux){k * gradient, lower.conductivity_derivative / 2 * gradient - k / distance,
                  upper.conductivity_derivative / 2 * gradient + k / distance};
}

// Moves `head` and `water` on by a step, and adds what flowed in to `gained`. Returns the iterations, or 0 if it fails.
static int advance(double head[], double water[], double step, double *gained)
{
    double trial[CELLS], excess[CELLS], diagonal[CELLS];
    state cell[CELLS];
    flux face[CELLS + 1]; // face i lies under cell i
    memcpy(trial, head, sizeof trial);

    for (int iteration = 1; iteration <= MOST_ITERATIONS; iteration++) {
        for (int i = 0; i < CELLS; i++) cell[i] = at(trial[i]);
        face[0] = between(0, at(0), trial[0], cell[0], CELL / 2);
        for (int i = 1; i < CELLS; i++) face[i] = between(trial[i - 1], cell[i - 1], trial[i], cell[i], CELL);
        face[CELLS] = (flux){RAIN, 0, 0};
        if (is_ponded) face[CELLS] = between(trial[CELLS - 1], cell[CELLS - 1], POND, at(POND), CELL / 2);

        double imbalance = 0;
        for (int i = 0; i < CELLS; i++) {
            excess[i] = (cell[i].water - water[i]) * CELL / step + face[i].down - face[i + 1].down;
            // The small constant keeps the matrix regular where a soil neither holds nor conducts any more water.
            diagonal[i] = cell[i].capacity * CELL / step + face[i].by_upper - face[i + 1].by_lower + 1e-20;
            imbalance += fabs(excess[i]) * step;
        }
        if (imbalance < 1e-9) {
            memcpy(head, trial, sizeof trial);
            for (int i = 0; i < CELLS; i++) water[i] = cell[i].water;
            *gained += (face[CELLS].down - face[0].down) * step;
            return iteration;
        }

        // The Jacobian is tridiagonal: eliminate upwards, and substitute downwards.
        for (int i = 1; i < CELLS; i++) {
            const double factor = face[i].by_lower / diagonal[i - 1];
            diagonal[i] += factor * face[i].by_upper;
            excess[i] -= factor * excess[i - 1];
        }
        double change = 0;
        for (int i = CELLS - 1; i >= 0; i--) {
            change = (face[i + 1].by_upper * change - excess[i]) / diagonal[i];
            const double limit = 1 + fabs(trial[i]) / 2; // a tangent to a dry soil's curve is no guide to a wet one
            trial[i] += fmax(-limit, fmin(change, limit));
        }
    }
    return 0;
}

int main(int count, char *arguments[])
{
    double head[CELLS], water[CELLS], gained = 0, stored = 0;
    is_ponded = count > 1 && strcmp(arguments[1], "ponding") == 0;
    if (OF(MODEL, prepare)(&soil, PARAMETERS, K_S, 0.5, 0, 0.0980665)) {
        fputs("the soil cannot be prepared\n", stderr);
        return 1;
    }
    for (int i = 0; i < CELLS; i++) head[i] = DRY, water[i] = at(DRY).water;

    for (double left = DURATION, step = 1e-6; left > 0; step = fmin(step, left)) {
        const int iterations = advance(head, water, step, &gained);
        if (iterations) left -= step;
        step *= !iterations ? 0.25 : iterations < 15 ? 1.3 : 1;
        if (step < 1e-15 && !iterations) {
            fputs("Newton's method does not converge\n", stderr);
            return 1;
        }
    }

    for (int i = 0; i < CELLS; i++) stored += (water[i] - at(DRY).water) * CELL;
    printf("# flowed in %.9f cm, stored %.9f cm\n# height, head, water content\n", gained, stored);
    for (int i = CELLS - 1; i >= 0; i--) printf("%5.1f %12.6f %9.6f\n", (i + 0.5) * CELL, head[i], water[i]);
}
