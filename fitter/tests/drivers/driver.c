// Runs every function of turn.h on the cases of in.bin.

#include "turn.h"

#include <stdio.h>
#include <string.h>

// Longer than the header's chunks, and no multiple of a vector.
enum { MOST = 4096, COPIES = 77 };

static REAL cases[MOST][12], a[4 * MOST], b[4 * MOST], t[MOST], out[4 * MOST];

int main(void) {
    FILE *input = fopen("in.bin", "rb"), *output = fopen("out.bin", "wb");
    if (!input || !output) return 1;
    const size_t n = fread(cases, sizeof cases[0], MOST, input), size = 4 * sizeof(REAL);
    for (size_t i = 0; i < n; i++) {
        memcpy(a + 4 * i, cases[i], size);
        memcpy(b + 4 * i, cases[i] + 4, size);
        t[i] = cases[i][8];
        turn(a + 4 * i, b + 4 * i, t[i], out + 4 * i);
    }
    fwrite(out, size, n, output);

    memset(out, 0, sizeof out);
    turn_batch(a, b, t, out, n);
    fwrite(out, size, n, output);

    memcpy(out, a, sizeof out);
    turn_batch(out, b, t, out, n);
    fwrite(out, size, n, output);

    // Each case at its own t, among its neighbours.
    for (size_t i = 0; i < n; i++) {
        const size_t first = i - i % COPIES, count = n - first < (size_t)COPIES ? n - first : (size_t)COPIES;
        turn_blend(a + 4 * first, b + 4 * first, t[i], out, count);
        fwrite(out + 4 * (i - first), size, 1, output);
    }
    return fclose(output) != 0 || TURN_MAX_ROTATION_ERROR < TURN_MAX_ERROR;
}
