/* The kernels about cosets and holes. kernels.h includes this file. */

/* A tabu search for a word far from a code. See tabu.h. */
typedef struct {
    int dimension;
    int symbol_bits; /* at most 8 */
    int socle_twice;
    size_t length;
    const uint32_t *columns; /* length * symbol_bits binary columns */
    uint8_t *word;
    uint8_t *best_word;
    int32_t best_distance;
    int32_t *distances; /* from `word` to each codeword */
    uint32_t *spectrum; /* scratch, one per codeword */
    uint8_t *symbols;   /* scratch, one per codeword */
    int64_t *frozen_until;
    int64_t move;
    uint64_t random;
    double decay; /* exp(-beta) */
    int tenure;
} rq_tabu;

/* A depth-first search for choices that keep every slack non-negative. See branch.h. */
typedef struct {
    size_t rows;           /* a multiple of RQ_BRANCH_ROWS */
    const int16_t *losses; /* `rows` per option */
    const int32_t *first_option;
    const int32_t *first_row; /* rows before this one never change from that depth on */
    int16_t *slack;           /* `rows` per depth */
    int32_t *choice;          /* the option last tried at each depth, or -1 */
    int depth;
    int root;
    int leaf;
} rq_branch;

#define RQ_BRANCH_ROWS 64
#define RQ_FILL_BITS 7

typedef struct {
    void (*fill)(uint8_t *cells, int bits, const uint8_t *weights, int groups, int group_bits,
                 uint64_t word, const uint64_t *directions, const uint64_t *codewords,
                 size_t count);
    void (*relax)(uint8_t *cells, const uint8_t *from, size_t size, size_t direction, int cost);
    void (*relax_axes)(uint8_t *cells, size_t size, int axis);
    int (*count_bytes)(const uint8_t *cells, size_t size, uint64_t *counts);

    void (*tabu_run)(rq_tabu *search, int64_t moves, int32_t goal);
    size_t (*branch)(rq_branch *search, int64_t nodes, int32_t *found, size_t capacity);
} rq_covering_kernels;
