# What the covering methods need to know of a code's columns.

from libc.string cimport memcmp


cdef enum:
    ROWS_BETWEEN_SIGNALS = 1 << 14  # about a millisecond


def bit_syndromes(cnp.ndarray basis not None, cnp.ndarray pivots not None, size_t bits):
    """The syndrome of each bit of a word, and the bits that are no pivots of the reduced basis.

    The syndrome of the i-th of those is the i-th unit vector.
    """
    cdef size_t rank, limbs, row = 0, bit, i, found = 0
    cdef const uint64_t *rows = rows_of(basis, &rank, &limbs)
    cdef const uint64_t *leading = limbs_of(pivots, rank)
    cdef size_t[64] checks
    if not rank <= bits <= min(64 * limbs, rank + 64):
        raise TypeError("a syndrome must fit one limb")
    cdef cnp.ndarray syndromes = np.zeros(bits, np.uint64)
    cdef uint64_t *out = limbs_of(syndromes)
    for bit in range(bits):
        if row < rank and leading[row] == bit:
            row += 1
        elif found == bits - rank:
            raise TypeError("the pivots are not those of a basis")
        else:
            out[bit], checks[found] = <uint64_t>1 << found, bit
            found += 1
    for row in range(rank):
        for i in range(found):
            out[leading[row]] |= <uint64_t>has_bit(rows + row * limbs, checks[i]) << i
    return syndromes, [checks[i] for i in range(found)]


def classify_rows(cnp.ndarray matrix not None):
    """Number the distinct rows of a packed matrix in the order in which they first appear.

    Returns each row's class and its place in that class, and each class's first row and size.
    Unlike a sort, this heeds Ctrl-C.
    """
    cdef size_t count, limbs, row, i, slot, classes = 0
    cdef const uint64_t *rows = rows_of(matrix, &count, &limbs)
    cdef int shift = 63 - <int>int(count).bit_length()  # the table is at most half full
    cdef uint64_t mixed
    arrays = [np.zeros(size, np.int64) for size in [count] * 4 + [(UINT64_MAX >> shift) + 1]]
    cdef uint64_t *of = limbs_of(arrays[0])
    cdef uint64_t *place = limbs_of(arrays[1])
    cdef uint64_t *first = limbs_of(arrays[2])
    cdef uint64_t *sizes = limbs_of(arrays[3])
    cdef uint64_t *table = limbs_of(arrays[4])  # each class plus 1, at its hash or after it
    for row in range(count):
        mixed = 0
        for i in range(limbs):
            mixed = (mixed ^ rows[row * limbs + i]) * 0x9E3779B97F4A7C15ULL
            mixed = (mixed ^ mixed >> 32) * 0x9E3779B97F4A7C15ULL
        slot = mixed >> shift
        while table[slot] and memcmp(rows + first[table[slot] - 1] * limbs, rows + row * limbs,
                                     8 * limbs):
            slot = (slot + 1) & UINT64_MAX >> shift
        if not table[slot]:
            first[classes] = row
            classes += 1
            table[slot] = classes
        of[row] = table[slot] - 1
        place[row] = sizes[of[row]]
        sizes[of[row]] += 1
        if row % ROWS_BETWEEN_SIGNALS == 0:
            PyErr_CheckSignals()
    return arrays[0], arrays[1], arrays[2][:classes], arrays[3][:classes]
