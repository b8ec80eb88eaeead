// Times MODEL's `at` beside the hand-written routine PEER. compiled.py defines the macros.

#include <stdio.h>
#include <time.h>
#include "by_hand.h"
#include HEADER

#define JOINED(model, name) model##_##name
#define OF(model, name) JOINED(model, name)

enum { CELLS = 4096, SWEEPS = 100, REPEATS = 15 };
static double pressures[CELLS];
static state theirs[CELLS];
static OF(MODEL, state) ours[CELLS];

// Neither is inlined, so that the compiler cannot use the values of the parameters.
__attribute__((noipa)) static void sweep_ours(const OF(MODEL, soil) *prepared)
{
    for (int cell = 0; cell < CELLS; cell++) ours[cell] = OF(MODEL, at)(prepared, pressures[cell]);
}

__attribute__((noipa)) static void sweep_theirs(const soil *by_hand)
{
    for (int cell = 0; cell < CELLS; cell++) theirs[cell] = PEER(by_hand, pressures[cell]);
}

static double nanoseconds_since(clock_t start) { return 1e9 * (double)(clock() - start) / CLOCKS_PER_SEC; }

int main(void)
{
    const soil by_hand = {0.05, 0.4, 10, 0.37, PEER_PARAMETERS};
    static OF(MODEL, soil) prepared;
    double preparing = HUGE_VAL, our_time = HUGE_VAL, their_time = HUGE_VAL, apart = 0;
    // From 1 cm to the wilting point, in no order that a processor could learn
    for (int cell = 0; cell < CELLS; cell++) pressures[cell] = -0.1 * pow(15000, fmod(cell * cell * 0.6180339887, 1));

    for (int repeat = 0; repeat < REPEATS; repeat++) {
        clock_t start = clock();
        if (OF(MODEL, prepare)(&prepared, PARAMETERS, 10, 0.37, CUTOFF, 1)) return 1;
        preparing = fmin(preparing, nanoseconds_since(start));
        start = clock();
        for (int sweep = 0; sweep < SWEEPS; sweep++) sweep_ours(&prepared);
        our_time = fmin(our_time, nanoseconds_since(start) / SWEEPS / CELLS);
        start = clock();
        for (int sweep = 0; sweep < SWEEPS; sweep++) sweep_theirs(&by_hand);
        their_time = fmin(their_time, nanoseconds_since(start) / SWEEPS / CELLS);
    }
    for (int cell = 0; cell < CELLS; cell++) {
        const OF(MODEL, state) one = ours[cell];
        const state other = theirs[cell];
        apart = fmax(apart, fabs(one.water - other.water) + fabs(one.capacity - other.capacity));
        apart = fmax(apart, fabs(one.conductivity / other.conductivity - 1));
        apart = fmax(apart, fabs(one.conductivity_derivative - other.conductivity_derivative) / other.conductivity);
    }
    printf("%g %g %g %g\n", preparing, our_time, their_time, apart);
}
