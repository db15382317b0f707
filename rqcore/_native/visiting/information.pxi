# The words of one cost on an information set.
#
# An item is a nonzero value for one slot of the set, with the codeword that it selects. A
# combination takes at most one item from each slot, and its rank is its place in the
# lexicographic order of all those of its cost. The last few items of a combination come from a
# table, a tail, so that the innermost loop is a vector scan.

ctypedef struct Combinations:
    const rq_kernels *isa
    const uint64_t *items  # the limbs outside the set, which are scanned; then the whole word
    const int64_t *costs
    const int64_t *after  # the first item of the next slot
    const uint64_t *ways  # ways[c * (count + 1) + i]: combinations of cost c from item i on
    size_t count, limbs, scanned
    int level, tail_cost, symbol_q
    uint64_t *tails
    size_t tail_stride
    size_t[66] tail_start
    uint32_t *hits
    uint64_t *stack  # a partial sum per depth, then two words of scratch

    rq_scale scale, slot_scale
    const uint64_t *masks  # the bits of each information set
    size_t sets, this_set
    uint64_t rank, begin, end, limit, orbit, found_rank
    uint64_t *counts
    bint least, failed
    uint64_t *words
    size_t word_count, word_room, word_cap


cdef inline uint64_t ways_from(const Combinations *c, int cost, size_t item) noexcept nogil:
    return c.ways[cost * (c.count + 1) + item]


cdef inline size_t tail_entry(const Combinations *c, int cost, size_t item) noexcept nogil:
    return c.tail_start[cost + 1] - ways_from(c, cost, item)


cdef void build_tails(Combinations *c) noexcept nogil:
    cdef int cost, rest
    cdef size_t item, limb, i, source, target
    cdef uint64_t *column
    cdef uint64_t value
    for limb in range(c.limbs):
        column = c.tails + limb * c.tail_stride
        for cost in range(1, c.tail_cost + 1):
            for item in range(c.count):
                rest = cost - c.costs[item]
                if rest < 0:
                    continue
                source, target = tail_entry(c, rest, c.after[item]), tail_entry(c, cost, item)
                value = c.items[item * c.limbs + limb]
                for i in range(ways_from(c, rest, c.after[item])):
                    column[target + i] = column[source + i] ^ value


cdef bint found_earlier(const Combinations *c, const uint64_t *word,
                        uint64_t *masked) noexcept nogil:
    """The search takes the costs in order, and for each cost the sets in order."""
    cdef size_t limbs = c.limbs - c.scanned, other, i
    for other in range(c.sets):
        if other != c.this_set:
            for i in range(limbs):
                masked[i] = word[i] & c.masks[other * limbs + i]
            if c.isa.weigh(&c.slot_scale, masked, limbs) < (
                    <uint64_t>c.level + (other < c.this_set)):
                return True
    return False


cdef void keep_word(Combinations *c, const uint64_t *word) noexcept nogil:
    cdef size_t limbs = c.limbs - c.scanned
    cdef void *larger = NULL
    if c.word_count == c.word_room:
        if c.word_count < c.word_cap:
            c.word_room = min(2 * c.word_room + 16, c.word_cap)
            larger = realloc(c.words, 8 * limbs * c.word_room)
        if not larger:
            c.failed = True
            c.end = 0
            return
        c.words = <uint64_t *>larger
    memcpy(c.words + c.word_count * limbs, word, 8 * limbs)
    c.word_count += 1


cdef void scan_tail(Combinations *c, const uint64_t *prefix, int cost, size_t item) noexcept nogil:
    cdef size_t limbs = c.limbs - c.scanned, first = tail_entry(c, cost, item), hit, i
    cdef uint64_t *word = c.stack + (c.level + 1) * c.limbs
    cdef uint64_t weight
    cdef size_t found = c.isa.scan(
        c.symbol_q, c.tails, c.tail_stride, c.scanned, first + max(c.begin, c.rank) - c.rank,
        first + min(ways_from(c, cost, item), c.end - c.rank), prefix, c.limit - c.level, c.hits,
    )
    for hit in range(found):
        for i in range(limbs):
            word[i] = prefix[c.scanned + i] ^ c.tails[(c.scanned + i) * c.tail_stride + c.hits[hit]]
        weight = c.isa.weigh(&c.scale, word, limbs)
        if weight > c.limit or c.failed:
            continue
        if c.least:
            c.word_count = 0
            keep_word(c, word)
            c.found_rank = c.rank + c.hits[hit] - first
            c.limit = weight - 1
            if c.limit < <uint64_t>c.level:
                c.end = 0  # no word of this cost is lighter
        elif not found_earlier(c, word, word + limbs):
            c.counts[weight] += c.orbit
            if c.word_cap:
                keep_word(c, word)


cdef void choose(Combinations *c, uint64_t *prefix, int cost, size_t item,
                 const uint64_t *orbits) noexcept nogil:
    """Go through the combinations of `cost` from `item` on; `orbits` filters the first item."""
    cdef uint64_t *longer = prefix + c.limbs
    cdef uint64_t size
    cdef size_t i
    cdef int rest
    while item < c.count and c.rank < c.end and ways_from(c, cost, item):
        rest = cost - c.costs[item]
        if rest >= 0 and (not orbits or orbits[item]):
            size = ways_from(c, rest, c.after[item])
            if size and c.rank + size > c.begin:
                for i in range(c.limbs):
                    longer[i] = prefix[i] ^ c.items[item * c.limbs + i]
                if orbits:
                    c.orbit = orbits[item]
                if rest <= c.tail_cost:
                    scan_tail(c, longer, rest, c.after[item])
                else:
                    choose(c, longer, rest, c.after[item], NULL)
                    size = 0
            c.rank += size
        item += 1


cdef bint run_combinations(Combinations *c, const uint64_t *start,
                           const uint64_t *orbits) noexcept nogil:
    """Go through the ranks from `begin` to `end` of one level. True if memory runs out."""
    # Longer tails mean longer scans, as long as they stay in cache and are worth building.
    cdef uint64_t room = min((c.end - c.begin) // 16, <uint64_t>(1 << 18) // c.limbs)
    c.tail_cost, c.tail_start[1] = 0, 1
    while c.tail_cost < min(c.level - 1, 64) and (
            c.tail_start[c.tail_cost + 1] + ways_from(c, c.tail_cost + 1, 0) <= room):
        c.tail_cost += 1
        c.tail_start[c.tail_cost + 1] = c.tail_start[c.tail_cost] + ways_from(c, c.tail_cost, 0)
    c.tail_stride = c.tail_start[c.tail_cost + 1] + 8
    c.tails = <uint64_t *>calloc(c.tail_stride * c.limbs, 8)
    c.hits = <uint32_t *>malloc(4 * c.tail_stride)
    c.stack = <uint64_t *>malloc(8 * (c.level + 3) * c.limbs)
    cdef bint out_of_memory = not (c.tails and c.hits and c.stack)
    if not out_of_memory:
        memcpy(c.stack, start, 8 * c.limbs)
        build_tails(c)
        choose(c, c.stack, c.level, 0, orbits)
    free(c.tails)
    free(c.hits)
    free(c.stack)
    return out_of_memory


cdef found_words(const Combinations *c):
    cdef size_t limbs = c.limbs - c.scanned
    words = new_matrix(c.word_count, limbs)
    if c.word_count:
        memcpy(limbs_of(words), c.words, 8 * limbs * c.word_count)
    return words


def search_combinations(
    cnp.ndarray items not None, size_t scanned, cnp.ndarray costs not None,
    cnp.ndarray after not None, cnp.ndarray orbits not None, cnp.ndarray ways not None,
    cnp.ndarray start not None, cnp.ndarray masks not None, size_t this_set, int kind, int q,
    int level, uint64_t begin, uint64_t end, uint64_t limit, cnp.ndarray counts, size_t word_cap,
):
    """Find the words up to weight `limit` among `start` plus the combinations of cost `level`.

    A combination counts `orbits[its first item]` times, and has no rank if that is 0. With
    `counts`, words that no earlier search finds are counted there, and listed if there is a
    `word_cap`; the result is (words, 0), or None past the cap. Without, the result is the first
    of the lightest words, if any, and its rank.
    """
    cdef Combinations c
    cdef size_t word_limbs
    cdef bint out_of_memory
    memset(&c, 0, sizeof(c))
    c.isa = kernels()
    c.items = rows_of(items, &c.count, &c.limbs)
    c.masks = rows_of(masks, &c.sets, &word_limbs)
    if level < 1 or limit < <uint64_t>level or scanned + word_limbs != c.limbs:
        raise TypeError("the search does not fit its items")
    c.costs = <int64_t *>limbs_of(costs, c.count)
    c.after = <int64_t *>limbs_of(after, c.count)
    c.ways = limbs_of(ways, (level + 1) * (c.count + 1))
    cdef const uint64_t *leading = limbs_of(orbits, c.count)
    cdef const uint64_t *offset = limbs_of(start, c.limbs)
    c.scanned, c.this_set, c.level = scanned, this_set, level
    c.begin, c.end, c.limit = begin, end, limit
    c.scale = rq_scale(kind, q, 0)
    c.slot_scale = rq_scale(min(kind, RQ_NONZERO), q, 0)
    c.symbol_q = 0 if kind == RQ_BITS else q
    c.least = counts is None
    c.word_cap = 1 if c.least else word_cap
    if not c.least:
        c.counts = limbs_of(counts, limit + 1)

    try:
        with nogil:
            out_of_memory = run_combinations(&c, offset, leading)
        if out_of_memory:
            raise MemoryError
        return None if c.failed else (found_words(&c), c.found_rank)
    finally:
        free(c.words)
