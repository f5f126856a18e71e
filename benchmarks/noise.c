/* The speed baseline for noise: the mean of x' = x exp(r (1 - x) + s xi) over r = 0.5:3 and s = 0:0.5, as a plain loop.
 * Each orbit takes 5,000 steps, of which the last 4,000 count. Normal numbers come from xoshiro256+ (Blackman and Vigna 2021)
 * through a ziggurat of 256 layers (Marsaglia and Tsang 2000), so nearly all of them cost one word and one product.
 *
 *   gcc -O3 -march=native -fopenmp noise.c -lm
 *
 * Usage: noise SIZE REPLICATES      It prints the mean over the plane, which is 1.
 */
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

enum { STEPS = 5000, TRANSIENT = 1000, LAYERS = 256 };

/* Where the tail begins, and the area of each layer. */
static const double TAIL = 3.6541528853610088, AREA = 4.92867323399e-3;
static double edge[LAYERS + 1], height[LAYERS + 1];

static inline uint64_t next(uint64_t s[4])
{
    uint64_t result = s[0] + s[3], t = s[1] << 17;
    s[2] ^= s[0], s[3] ^= s[1], s[1] ^= s[2], s[0] ^= s[3], s[2] ^= t;
    s[3] = s[3] << 45 | s[3] >> 19;
    return result;
}

static inline double uniform(uint64_t s[4]) { return ((int64_t)(next(s) >> 11) + 0.5) * 0x1p-53; }

static inline double normal(uint64_t s[4])
{
    for (;;) {
        uint64_t bits = next(s);
        int layer = bits >> 3 & (LAYERS - 1);
        double x = ((int64_t)bits >> 11) * 0x1p-52 * edge[layer], beyond;
        if (fabs(x) < edge[layer + 1]) return x;
        if (layer == 0) {
            do beyond = -log(uniform(s)) / TAIL; while (-2 * log(uniform(s)) < beyond * beyond);
            return copysign(TAIL + beyond, x);
        }
        if (height[layer] + uniform(s) * (height[layer + 1] - height[layer]) < exp(-x * x / 2)) return x;
    }
}

int main(int argc, char **argv)
{
    if (argc != 3) return 2;
    int size = atoi(argv[1]), replicates = atoi(argv[2]);
    edge[1] = TAIL, height[1] = exp(-TAIL * TAIL / 2), edge[0] = AREA / height[1], height[LAYERS] = 1;
    for (int i = 2; i < LAYERS; i++) height[i] = height[i - 1] + AREA / edge[i - 1], edge[i] = sqrt(-2 * log(height[i]));

    double total = 0;
#pragma omp parallel for schedule(dynamic, 64) reduction(+ : total)
    for (int cell = 0; cell < size * size; cell++) {
        double r = 0.5 + 2.5 * (cell % size + 0.5) / size, s = 0.5 * (cell / size + 0.5) / size;
        uint64_t state[4];
        for (int k = 0; k < 4; k++) state[k] = (4ULL * cell + k + 1) * 0x9E3779B97F4A7C15ULL;
        for (int run = 0; run < replicates; run++) {
            double x = 0.5, sum = 0;
            for (int n = 0; n < STEPS; n++) {
                x *= exp(r * (1 - x) + s * normal(state));
                if (n >= TRANSIENT) sum += x;
            }
            total += sum / (STEPS - TRANSIENT);
        }
    }
    printf("%.4f\n", total / size / size / replicates);
}
