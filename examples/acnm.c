/* Algorithm 2.1 on a logistic regression in two variables, printing a trace.
 *
 *     cc -O2 acnm.c -lm -o acnm && ./acnm > run.jsonl
 *     accreg validate run.jsonl
 */
#include <math.h>
#include <stdio.h>

enum { ROWS = 4, STEPS = 60 };
static const double A[ROWS][2] = {{1, 2}, {3, -1}, {-2, 0.5}, {1, 1}};
static const double b[ROWS] = {1, -1, 1, -1}, l2 = 0.01, L = 2, x0[2] = {3, -2};

/* The gradient, and the Hessian's entries 00, 01 and 11. */
static void derivatives(const double x[2], double g[2], double H[3]) {
    g[0] = l2 * x[0], g[1] = l2 * x[1], H[0] = H[2] = l2, H[1] = 0;
    for (int i = 0; i < ROWS; i++) {
        double p = 1 / (1 + exp(b[i] * (A[i][0] * x[0] + A[i][1] * x[1])));
        for (int j = 0; j < 2; j++) g[j] -= b[i] * p * A[i][j] / ROWS;
        for (int j = 0; j < 3; j++) H[j] += p * (1 - p) * A[i][j / 2] * A[i][(j + 1) / 2] / ROWS;
    }
}

/* x = T_M(y), by bisection on the step's length r in (H + M r / 2) h = -g. */
static void cubic_step(const double y[2], double M, double x[2]) {
    double g[2], H[3], h[2] = {0, 0};
    derivatives(y, g, H);
    double low = 0, high = sqrt(2 * hypot(g[0], g[1]) / M);
    for (double r = high / 2; low < r && r < high; r = (low + high) / 2) {
        double u = H[0] + M * r / 2, v = H[2] + M * r / 2, det = u * v - H[1] * H[1];
        h[0] = (H[1] * g[1] - v * g[0]) / det, h[1] = (H[1] * g[0] - u * g[1]) / det;
        if (hypot(h[0], h[1]) > r) low = r; else high = r;
    }
    x[0] = y[0] + h[0], x[1] = y[1] + h[1];
}

int main(void) {
    printf("{\"format\": \"accreg-trace/1\", \"method\": \"acnm\", \"precision\": \"float64\", "
           "\"problem\": {\"kind\": \"logistic\", \"A\": [");
    for (int i = 0; i < ROWS; i++) printf("%s[%.17g, %.17g]", i ? ", " : "", A[i][0], A[i][1]);
    printf("], \"b\": [%g, %g, %g, %g], \"l2\": %.17g}, ", b[0], b[1], b[2], b[3], l2);
    printf("\"x0\": [%.17g, %.17g], \"parameters\": {\"L\": %.17g}, \"rows\": %d}\n", x0[0], x0[1], L, STEPS);

    const double C = 12 * L / pow(sqrt(2) - 1, 2);
    double x[2], y[2], g[2], H[3], slope[2] = {0, 0}, total = 1;
    cubic_step(x0, L, x);
    for (int k = 1; k <= STEPS; k++) {
        printf("{\"k\": %d, \"x\": [%.17g, %.17g]}\n", k, x[0], x[1]);
        double a = (k + 1) * (k + 2) / 2.0, size = hypot(slope[0], slope[1]);
        double reach = size > 0 ? sqrt(2 / (C * size)) : 0;
        total += a;
        for (int j = 0; j < 2; j++) y[j] = x[j] + a / total * (x0[j] - reach * slope[j] - x[j]);
        cubic_step(y, 2 * L, x);
        derivatives(x, g, H);
        for (int j = 0; j < 2; j++) slope[j] += a * g[j];
    }
    return 0;
}
