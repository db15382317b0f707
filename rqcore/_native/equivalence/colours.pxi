# Colours of words that no permutation of the coordinates changes.

cdef enum:
    LARGEST_SUBSET = 8

ctypedef struct Subsets:
    # The subset p_1 < ... < p_t has the number C(p_1, 1) + ... + C(p_t, t), below C(length, t).
    const uint64_t *binomials  # C(p, t) is at (t - 1) * length + p
    size_t length
    size_t *support  # of the current word, in rising order
    uint8_t *counts  # modulo 256, which is as invariant as the count itself
    uint64_t scrambled[256]


cdef inline uint64_t scramble(uint64_t x) noexcept nogil:
    """The output function of SplitMix64: unequal multisets seldom have equal sums of it."""
    x += <uint64_t>0x9E3779B97F4A7C15ULL
    x = (x ^ x >> 30) * <uint64_t>0xBF58476D1CE4E5B9ULL
    x = (x ^ x >> 27) * <uint64_t>0x94D049BB133111EBULL
    return x ^ x >> 31


cdef uint64_t visit_subsets(const Subsets *subsets, size_t among, int size, uint8_t *counts,
                            bint counting) noexcept nogil:
    """Count the subsets of the first `among` places of the support, or sum up their counts."""
    cdef const size_t *support = subsets.support
    cdef const uint64_t *binomials = subsets.binomials + (size - 1) * subsets.length
    cdef uint64_t total = 0
    cdef size_t i
    if size > 1:
        for i in range(<size_t>size - 1, among):
            total += visit_subsets(subsets, i, size - 1, counts + binomials[support[i]], counting)
    elif counting:
        for i in range(among):
            counts[support[i]] += 1
    else:
        for i in range(among):
            total += subsets.scrambled[counts[support[i]]]
    return total


cdef uint64_t visit_word(Subsets *subsets, const uint64_t *word, int q, int size,
                         bint counting) noexcept nogil:
    cdef size_t place, weight = 0
    cdef uint64_t symbol, total = 0
    for place in range(subsets.length):
        symbol = word[place << q >> 6] >> (place << q & 63) & largest_element(q)
        if symbol:
            subsets.support[weight] = place
            weight += 1
            total += scramble(~symbol)
    return total + visit_subsets(subsets, weight, size, subsets.counts, counting)


def subset_colours(cnp.ndarray words not None, int q, size_t length, int size):
    """For each packed word, a hash of two multisets: its symbols, and for each subset of `size`
    places of its support, the number of words whose supports hold that subset."""
    cdef size_t count, limbs, i
    cdef const uint64_t *rows = rows_of(words, &count, &limbs)
    if not (0 <= q <= 6 and 1 <= size <= LARGEST_SUBSET and limbs == limbs_for(length, q)):
        raise TypeError("the words or the size of the subsets do not fit the kernel")
    subset_count = 1
    for i in range(<size_t>size):
        subset_count = subset_count * (<object>length - <object>i) // <object>(i + 1)
    cdef cnp.ndarray counts = np.zeros(subset_count, np.uint8)
    cdef cnp.ndarray binomials = np.zeros((size, length), np.uint64)
    binomials[0] = np.arange(length)
    for i in range(1, <size_t>size):
        binomials[i, 1:] = binomials[i - 1].cumsum()[:length - 1]
    cdef cnp.ndarray support = np.empty(length, np.uintp), colours = np.empty(count, np.uint64)
    cdef uint64_t *out = limbs_of(colours)
    cdef Subsets subsets
    subsets.binomials = limbs_of(binomials)
    subsets.length = length
    subsets.support = <size_t *>data_of(support, sizeof(size_t))
    subsets.counts = <uint8_t *>data_of(counts, 1)
    with nogil:
        for i in range(256):
            subsets.scrambled[i] = scramble(i)
        for i in range(count):
            visit_word(&subsets, rows + i * limbs, q, size, True)
        for i in range(count):
            out[i] = visit_word(&subsets, rows + i * limbs, q, size, False)
    return colours
