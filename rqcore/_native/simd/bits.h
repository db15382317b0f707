/* Scalar bit tricks, shared by the kernels and the Cython module. */
#ifndef RQ_BITS_H
#define RQ_BITS_H

#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#if defined(_MSC_VER)
#include <intrin.h>
#define INLINE static __forceinline
#define APART static __declspec(noinline)
#define UNROLL
#define NO_VECTORS
INLINE int lowest_bit(uint64_t x)
{
    unsigned long index;
    _BitScanForward64(&index, x);
    return (int)index;
}
#else
#define INLINE static inline __attribute__((always_inline))
#define APART static __attribute__((noinline))
#define UNROLL _Pragma("GCC unroll 16")
/* Before a loop of a few rounds, which a compiler would make slower by vectorising it. */
#define NO_VECTORS _Pragma("GCC unroll 2")
#define KNOWN_ZERO(x) (__builtin_constant_p(x) && !(x))
INLINE int lowest_bit(uint64_t x) { return __builtin_ctzll(x); }
#endif

/* The bit positions whose index lacks bit i: the monomials that u_(i+1) does not divide. */
INLINE uint64_t without_variable(int i) { return UINT64_MAX / ((UINT64_C(1) << (1 << i)) + 1); }

/* The lowest and the highest bit of every symbol. */
INLINE uint64_t symbol_bottoms(int q)
{
    static const uint64_t bottoms[7] = {
        UINT64_MAX,         0x5555555555555555, 0x1111111111111111, 0x0101010101010101,
        0x0001000100010001, 0x0000000100000001, 1};
    return bottoms[q];
}

INLINE uint64_t symbol_tops(int q) { return symbol_bottoms(q) << ((1 << q) - 1); }

/* Transpose a 64 x 64 bit matrix in place, by swapping ever smaller off-diagonal squares. */
static inline void transpose_bits(uint64_t *rows)
{
    UNROLL
    for (int level = 0; level < 6; level++) {
        const int half = 1 << level;
        for (int group = 0; group < 64; group += 2 * half)
            for (int i = group; i < group + half; i++) {
                uint64_t differ = ((rows[i] >> half) ^ rows[i + half]) & without_variable(level);
                rows[i] ^= differ << half;
                rows[i + half] ^= differ;
            }
    }
}

/* Zeroed memory that starts on a cache line. The byte before it holds the distance to the
 * start of the allocation. */
static inline void *lines_new(size_t size)
{
    uint8_t *start = (uint8_t *)calloc(size + 64, 1);
    if (!start)
        return NULL;
    uint8_t *lines = start + 64 - (uintptr_t)start % 64;
    lines[-1] = (uint8_t)(lines - start);
    return lines;
}

static inline void lines_free(void *lines)
{
    if (lines)
        free((uint8_t *)lines - ((uint8_t *)lines)[-1]);
}

#endif
