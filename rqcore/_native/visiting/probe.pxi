# The whole Brouwer-Zimmermann search of a short binary code in one call. A loop over thousands of
# candidates would otherwise spend its time on setting up the searches.

cdef enum:
    PROBE_RANK = 256
    PROBE_LIMBS = 16
    PROBE_SETS = 16
    PROBE_LEVELS = 24

PROBE_SHAPE = (PROBE_RANK, PROBE_LIMBS)


cdef size_t choose_slots(uint64_t *rows, size_t rank, size_t limbs, uint64_t *used,
                         uint64_t *slots) noexcept nogil:
    """Reduce independent rows on new columns as far as possible; return how many are not new."""
    cdef size_t row, other, limb, i, shared = 0
    cdef uint64_t bit
    cdef bint[PROBE_RANK] placed
    cdef int again
    memset(placed, 0, sizeof(placed))
    memset(slots, 0, 8 * limbs)
    for again in range(2):
        for row in range(rank):
            for limb in range(0 if placed[row] else limbs):
                bit = rows[row * limbs + limb] & (UINT64_MAX if again else ~used[limb])
                if bit:
                    bit &= ~(bit - 1)
                    for other in range(rank):
                        if other != row and rows[other * limbs + limb] & bit:
                            for i in range(limbs):
                                rows[other * limbs + i] ^= rows[row * limbs + i]
                    slots[limb] |= bit
                    placed[row] = True
                    shared += again
                    break
    for limb in range(limbs):
        used[limb] |= slots[limb]
    return shared


cdef void to_items(const Combinations *c, const uint64_t *rows, const uint64_t *slots,
                   size_t bits, uint64_t *items) noexcept nogil:
    """Each row as its bits outside the slots, and then whole. `items` starts as zeros."""
    cdef size_t limbs = c.limbs - c.scanned, row, bit, at = 0
    for bit in range(bits):
        if not slots[bit >> 6] >> (bit & 63) & 1:
            for row in range(c.count):
                items[row * c.limbs + (at >> 6)] |= (
                    (rows[row * limbs + (bit >> 6)] >> (bit & 63) & 1) << (at & 63)
                )
            at += 1
    for row in range(c.count):
        memcpy(items + row * c.limbs + c.scanned, rows + row * limbs, 8 * limbs)


cdef int probe_levels(Combinations *c, uint64_t *items, const size_t *shared, size_t sets,
                      uint64_t enough, uint64_t divisor, uint64_t budget) noexcept nogil:
    """1 if the search is settled, 0 if the budget ends first, -1 if memory runs out."""
    cdef uint64_t[2 * PROBE_LIMBS] zero
    cdef uint64_t least = 0
    cdef size_t index
    cdef int level
    memset(zero, 0, sizeof(zero))
    for index in range(sets):
        least += not shared[index]
    for level in range(1, PROBE_LEVELS + 1):
        for index in range(sets):
            c.level, c.rank, c.end = level, 0, ways_from(c, level, 0)
            if c.limit < enough or least > c.limit - c.limit % divisor or not c.end:
                return 1
            if c.end > budget:
                return 0
            budget -= c.end
            c.items = items + index * c.count * c.limbs
            if run_combinations(c, zero, NULL) or c.failed:
                return -1
            least += <size_t>level >= shared[index]
    return 0


def probe_lightest(cnp.ndarray basis not None, size_t bits, uint64_t limit, uint64_t enough,
                   uint64_t divisor, uint64_t budget):
    """Look for the lightest nonzero word up to weight `limit`, among at most `budget` words.

    All weights are multiples of `divisor`, and a word up to weight `enough` >= 1 ends the search.
    Returns a matrix of that word or of none, and whether the search came to its end.
    """
    cdef Combinations c
    cdef size_t limbs, sets = 0, i, at
    cdef size_t[PROBE_SETS] shared
    cdef uint64_t[PROBE_LIMBS] used, slots
    cdef int64_t[PROBE_RANK] ones, after
    cdef int settled = -1
    memset(&c, 0, sizeof(c))
    memset(used, 0, sizeof(used))
    c.isa = kernels()
    cdef const uint64_t *given = rows_of(basis, &c.count, &limbs)
    if not (0 < c.count <= min(bits, <size_t>PROBE_RANK) and bits <= 64 * limbs <= 64 * PROBE_LIMBS
            and enough and divisor):
        raise TypeError("the code does not suit a probe")
    c.scanned = max(limbs_for(bits - c.count, 0), <size_t>1)
    c.limbs, c.limit, c.least, c.word_cap = c.scanned + limbs, limit, True, 1
    c.scale = rq_scale(RQ_BITS, 0, 0)
    cdef size_t item_limbs = c.count * c.limbs, width = c.count + 1
    cdef uint64_t *items = <uint64_t *>calloc(
        (PROBE_SETS + 1) * item_limbs + (PROBE_LEVELS + 1) * width, 8
    )
    if not items:
        raise MemoryError
    cdef uint64_t *rows = items + PROBE_SETS * item_limbs
    cdef uint64_t *ways = rows + item_limbs
    try:
        with nogil:
            for i in range(c.count):
                ones[i], after[i] = 1, i + 1
            for i in range(width):
                ways[i] = 1
            for i in range(PROBE_LEVELS * width):
                # Each row is filled from its end, where no item is left.
                at = (i // width + 2) * width - 1 - i % width
                if i % width:
                    ways[at] = min(ways[at + 1] + ways[at + 1 - width], <uint64_t>1 << 62)
            c.costs, c.after, c.ways = ones, after, ways
            memcpy(rows, given, 8 * c.count * limbs)
            while sets < PROBE_SETS and sets <= limit:
                shared[sets] = choose_slots(rows, c.count, limbs, used, slots)
                # A set adds to the bound only from the level of its overlap on.
                if shared[sets] == c.count or shared[sets] * (sets + 1) > limit:
                    break
                to_items(&c, rows, slots, bits, items + sets * item_limbs)
                sets += 1
            settled = probe_levels(&c, items, shared, sets, enough, divisor, budget)
        if settled < 0:
            raise MemoryError
        return found_words(&c), bool(settled)
    finally:
        free(items)
        free(c.words)
