/* The loop a researcher would write: a Gray code walk over a binary code of length up to 64, with
 * one XOR, one popcount and one counter increment per word. */
#include <stdint.h>

void count_weights(const uint64_t *rows, int dimension, uint64_t *counts)
{
    uint64_t word = 0;
    counts[0]++;
    for (uint64_t step = 1; step < (uint64_t)1 << dimension; step++) {
        word ^= rows[__builtin_ctzll(step)];
        counts[__builtin_popcountll(word)]++;
    }
}
