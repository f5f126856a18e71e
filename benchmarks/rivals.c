/* The method of baseline.c's expert build, for three more models: blocks of 8 × 8 cells in SIMD, at most 5,000 steps,
 * and a stop once every cell of a block has returned to within 1e-8 of where it was up to 64 steps before. Each period is then
 * cut to the first return within 1e-4, since an orbit that spirals in comes back nearest after several steps.
 *
 *   gcc -Ofast -march=native -mprefer-vector-width=512 -fopenmp -DRICKER rivals.c -lm      or -DHENON, or -DRING
 *
 * Usage: rivals SIZE [labels]      SIZE is a multiple of 8; "labels" prints the grid.
 */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* Each model gives its plane, its start, and a step that says whether the orbit has failed. */
#if defined(RICKER)
enum { STATES = 1 };
static const double left = 0, right = 17, bottom = 0, top = 6.2;
static inline double start(int state) { return 1; }
static inline int step(const double *old, double *new, double alpha, double rho, int n)
{
    new[0] = old[0] * (alpha + (n % 2 ? -rho : rho)) * exp(-old[0]);
    return fabs(rho) >= alpha;
}
#elif defined(HENON)
enum { STATES = 2 };
static const double left = 0, right = 1.6, bottom = -0.5, top = 0.5;
static inline double start(int state) { return 0.1; }
static inline int step(const double *old, double *new, double a, double b, int n)
{
    new[0] = 1 - a * old[0] * old[0] + old[1];
    new[1] = b * old[0];
    return fabs(new[0]) > 1e12;
}
#elif defined(RING)
enum { STATES = 16 };
static const double left = 1.5, right = 3, bottom = 0, top = 0.4;
static inline double start(int state) { return 0.5 + 0.03 * state; }
static inline int step(const double *old, double *new, double r, double d, int n)
{
    double grown[STATES];
#pragma GCC unroll 16
    for (int k = 0; k < STATES; k++) grown[k] = old[k] * exp(r * (1 - old[k]));
#pragma GCC unroll 16
    for (int k = 0; k < STATES; k++) new[k] = (1 - d) * grown[k] + d / 2 * (grown[(k + 1) % STATES] + grown[(k + STATES - 1) % STATES]);
    return 0;
}
#endif

enum { SIDE = 8, CELLS = SIDE * SIDE, BUDGET = 5000, WINDOW = 64, FAILED = -1 };

static inline __attribute__((always_inline)) void advance(
    int cell, int n, double now[][CELLS], double anchor[][CELLS], const double *x, const double *y, double *found, int shortens)
{
    double old[STATES], new[STATES], gap = 0;
#pragma GCC unroll 16
    for (int k = 0; k < STATES; k++) old[k] = now[k][cell];
    int failed = step(old, new, x[cell], y[cell], n);
#pragma GCC unroll 16
    for (int k = 0; k < STATES; k++) {
        now[k][cell] = failed ? 0 : new[k];
        gap += fabs(new[k] - anchor[k][cell]);
    }
    double answer = failed ? FAILED : gap < 1e-8 ? n + 1 : 0;
    if (shortens) found[cell] = (gap < 1e-4) & (n + 1 < found[cell]) ? n + 1 : found[cell];
    else found[cell] = found[cell] == 0 ? answer : found[cell];
}

static void shorten(double now[][CELLS], const double *x, const double *y, double *found)
{
    double anchor[STATES][CELLS], longest = 0;
    for (int cell = 0; cell < CELLS; cell++) {
        longest = found[cell] > longest ? found[cell] : longest;
        for (int k = 0; k < STATES; k++) anchor[k][cell] = now[k][cell];
    }
    for (int n = 0; n + 1 < longest; n++) {
#pragma omp simd
        for (int cell = 0; cell < CELLS; cell++) advance(cell, n, now, anchor, x, y, found, 1);
    }
}

static void settle(int size, int column, int row, int *labels)
{
    double x[CELLS], y[CELLS], now[STATES][CELLS], anchor[STATES][CELLS], found[CELLS] = { 0 };
    for (int cell = 0; cell < CELLS; cell++) {
        x[cell] = left + (right - left) * (column + cell % SIDE + 0.5) / size;
        y[cell] = bottom + (top - bottom) * (row + cell / SIDE + 0.5) / size;
        for (int k = 0; k < STATES; k++) now[k][cell] = start(k);
    }
    for (int done = 0, open = CELLS; done < BUDGET && open > 0; done += WINDOW) {
        for (int k = 0; k < STATES; k++)
            for (int cell = 0; cell < CELLS; cell++) anchor[k][cell] = now[k][cell];
        for (int n = 0; n < WINDOW; n++) {
#pragma omp simd
            for (int cell = 0; cell < CELLS; cell++) advance(cell, n, now, anchor, x, y, found, 0);
        }
        open = 0;
        for (int cell = 0; cell < CELLS; cell++) open += found[cell] == 0;
    }
    shorten(now, x, y, found);
    for (int cell = 0; cell < CELLS; cell++) labels[(long)(row + cell / SIDE) * size + column + cell % SIDE] = found[cell];
}

int main(int argc, char **argv)
{
    int size = atoi(argv[1]), *labels = malloc(sizeof(int) * size * size);
#pragma omp parallel for collapse(2) schedule(dynamic)
    for (int row = 0; row < size; row += SIDE)
        for (int column = 0; column < size; column += SIDE) settle(size, column, row, labels);
    long sum = 0;
    for (long cell = 0; cell < (long)size * size; cell++) {
        sum += labels[cell];
        if (argc > 2) printf("%d%c", labels[cell], cell % size == size - 1 ? '\n' : ' ');
    }
    fprintf(stderr, "checksum %ld\n", sum);
}
