# What kernels.h and bits.h declare. The headers say what it means.

cdef extern from "bits.h" nogil:
    int lowest_bit(uint64_t x)
    uint64_t without_variable(int i)
    uint64_t symbol_tops(int q)
    void transpose_bits(uint64_t *rows)

cdef extern from "kernels.h" nogil:
    enum:
        RQ_BITS, RQ_NONZERO, RQ_SOCLE_TWICE, RQ_UNITS_APART
        RQ_BRANCH_ROWS, RQ_MIN_BLOCK_BITS, RQ_FILL_BITS

    ctypedef struct rq_scale:
        int kind, q
        uint64_t unit_weight

    ctypedef struct rq_least:
        uint64_t floor, weight, message

    ctypedef struct rq_blocks

    ctypedef struct rq_tabu:
        int dimension, symbol_bits, socle_twice, tenure
        size_t length
        const uint32_t *columns
        uint8_t *word
        uint8_t *best_word
        int32_t best_distance
        int32_t *distances
        uint32_t *spectrum
        uint8_t *symbols
        int64_t *frozen_until
        uint64_t random
        double decay

    ctypedef struct rq_branch:
        size_t rows
        const int16_t *losses
        const int32_t *first_option
        const int32_t *first_row
        int16_t *slack
        int32_t *choice
        int depth, root, leaf

    ctypedef struct rq_kernels:
        const char *name
        void (*multiply)(int, const uint64_t *, const uint64_t *, uint64_t *, size_t) noexcept nogil
        void (*gray)(int, const uint64_t *, uint64_t *, size_t) noexcept nogil
        void (*translate)(const uint64_t *, const uint64_t *, uint64_t *, size_t,
                          size_t) noexcept nogil
        uint64_t (*weigh)(const rq_scale *, const uint64_t *, size_t) noexcept nogil
        void (*walk)(const rq_scale *, const uint64_t *, size_t, int, uint64_t *, uint64_t *,
                     rq_least *) noexcept nogil
        rq_blocks *(*blocks_new)(const uint64_t *, size_t, int, uint64_t, int, int) noexcept nogil
        int (*blocks_walk)(const rq_blocks *, int, const uint64_t *, uint64_t *,
                           rq_least *) noexcept nogil
        void (*blocks_free)(rq_blocks *) noexcept nogil
        void (*walsh32)(uint32_t *, int) noexcept nogil
        void (*walsh64)(uint64_t *, int) noexcept nogil
        void (*walsh_rows32)(uint32_t *, int, size_t, size_t) noexcept nogil
        void (*walsh_rows64)(uint64_t *, int, size_t, size_t) noexcept nogil
        size_t (*scan)(int, const uint64_t *, size_t, size_t, size_t, size_t, const uint64_t *,
                       uint64_t, uint32_t *) noexcept nogil
        void (*fill)(uint8_t *, int, const uint8_t *, int, int, uint64_t, const uint64_t *,
                     const uint64_t *, size_t) noexcept nogil
        void (*relax)(uint8_t *, const uint8_t *, size_t, size_t, int) noexcept nogil
        void (*relax_axes)(uint8_t *, size_t, int) noexcept nogil
        int (*count_bytes)(const uint8_t *, size_t, uint64_t *) noexcept nogil
        void (*tabu_run)(rq_tabu *, int64_t, int32_t) noexcept nogil
        size_t (*branch)(rq_branch *, int64_t, int32_t *, size_t) noexcept nogil

    const rq_kernels *rq_supported_kernels(int index)

BITS = RQ_BITS
NONZERO = RQ_NONZERO
SOCLE_TWICE = RQ_SOCLE_TWICE
UNITS_APART = RQ_UNITS_APART
BRANCH_ROWS = RQ_BRANCH_ROWS
MIN_BLOCK_BITS = RQ_MIN_BLOCK_BITS
FILL_BITS = RQ_FILL_BITS
