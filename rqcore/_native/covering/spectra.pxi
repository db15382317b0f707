# The search for a function with a bounded Walsh spectrum. See simd/covering/spectra.h.

@cython.final
cdef class Spectra:
    """Looks for values from `least` to `most`, in steps of 2, with no coefficient above `bound`.

    Each of the 2^bits points has `columns` signs to add up, and there are at most
    MAX_SPECTRUM_COLUMNS in all. The number of negative signs has the given `parity`.
    """

    cdef const rq_kernels *isa
    cdef rq_spectra search
    cdef tuple arrays

    def __cinit__(self, cnp.ndarray columns not None, cnp.ndarray least not None,
                  cnp.ndarray most not None, int16_t bound, bint parity):
        cdef size_t size = cnp.PyArray_SIZE(columns), half, i
        if size & (size - 1) or not 2 <= size <= 1 << RQ_MAX_SPECTRUM_BITS:
            raise TypeError("the points must be those of a small space")
        cdef const int16_t *counts = <int16_t *>data_of(columns, 2)
        cdef int bits = lowest_bit(size), level
        low, high, value, plain = np.zeros((4, bits + 1, size), np.int16)
        low[bits], high[bits] = -RQ_MAX_SPECTRUM_COLUMNS, bound
        tree, previous = np.zeros((2 * size, 4), np.int32), np.zeros(size, np.int32)
        cdef rq_spectrum_node *nodes = <rq_spectrum_node *>data_of(tree, 4)
        for i in range(size):
            nodes[size + i] = rq_spectrum_node(counts[i], counts[i] & 1, counts[i] * counts[i], 0)
        for i in range(2 * size - 1, 1, -1):
            nodes[i // 2].columns += nodes[i].columns
            nodes[i // 2].least_energy += nodes[i].least_energy
            nodes[i // 2].most_energy += nodes[i].most_energy
        if nodes[1].columns > RQ_MAX_SPECTRUM_COLUMNS:
            raise TypeError("the energy of so many columns would overflow")
        cdef int16_t *sums = <int16_t *>data_of(plain, 2)
        memcpy(sums, counts, 2 * size)
        for level in range(bits):
            half = <size_t>1 << level
            for i in range(size):
                sums[size + i] = sums[i ^ half] + (-sums[i] if i & half else sums[i])
            sums += size
        self.isa = kernels()
        self.arrays = (value, low, high, plain, least, most, tree, previous)
        self.search = rq_spectra(
            bits, parity, nodes,
            <int16_t *>data_of(least, 2, size), <int16_t *>data_of(most, 2, size),
            <int16_t *>data_of(low, 2), <int16_t *>data_of(high, 2), <int16_t *>data_of(value, 2),
            <int16_t *>data_of(plain, 2), <int32_t *>data_of(previous, 4), -1,
        )

    def run(self, int64_t tries):
        """Try some more values. Returns whether there is a function, or None if that is open."""
        cdef int verdict
        with nogil:
            verdict = self.isa.covering.spectra_run(&self.search, tries)
        return None if verdict == RQ_SPECTRUM_UNDECIDED else verdict == RQ_SPECTRUM_FOUND

    def estimate(self, int64_t tries, uint64_t seed):
        """How many tries `run` needs in all, judged by so many. Call it only before `run`."""
        cdef double total
        with nogil:
            total = self.isa.covering.spectra_estimate(&self.search, max(tries, 1), seed)
        return total

    def values(self):
        """The function that was found."""
        return self.arrays[0][0].copy()
