# What kernels.h and bits.h declare. The headers say what it means.

cdef extern from "bits.h" nogil:
    int lowest_bit(uint64_t x)
    uint64_t without_variable(int i)
    uint64_t symbol_tops(int q)
    void transpose_bits(uint64_t *rows)

cdef extern from "kernels.h" nogil:
    enum:
        RQ_BITS, RQ_NONZERO, RQ_SOCLE_TWICE, RQ_UNITS_APART
        RQ_MIN_BLOCK_BITS

    ctypedef struct rq_scale:
        int kind, q
        uint64_t unit_weight

    ctypedef struct rq_least:
        uint64_t floor, weight, message

    ctypedef struct rq_blocks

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
        const rq_covering_kernels *covering

    const rq_kernels *rq_supported_kernels(int index)

BITS = RQ_BITS
NONZERO = RQ_NONZERO
SOCLE_TWICE = RQ_SOCLE_TWICE
UNITS_APART = RQ_UNITS_APART
MIN_BLOCK_BITS = RQ_MIN_BLOCK_BITS
