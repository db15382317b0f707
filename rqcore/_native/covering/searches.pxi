# Searches for deep holes, which callers advance in short slices.

@cython.final
cdef class Tabu:
    """The search of tabu.h. `columns` has a row of binary columns for each coordinate."""

    cdef const rq_kernels *isa
    cdef rq_tabu search
    cdef list arrays

    def __cinit__(self, cnp.ndarray columns not None, int dimension, bint socle_twice,
                  uint64_t seed):
        cdef size_t length = columns.shape[0], size = <size_t>1 << dimension
        if not (length and 1 <= columns.shape[1] <= 8 and 0 <= dimension <= 24):
            raise TypeError("the code does not suit a tabu search")
        self.isa = kernels()
        self.arrays = [columns]
        self.search.dimension = dimension
        self.search.symbol_bits = columns.shape[1]
        self.search.socle_twice = socle_twice
        self.search.length = length
        self.search.random = seed
        self.search.best_distance = -1
        self.search.columns = <uint32_t *>data_of(columns, 4)
        self.search.best_word = <uint8_t *>self.own(length, np.uint8)
        self.search.word = <uint8_t *>self.own(length, np.uint8)
        self.search.frozen_until = <int64_t *>self.own(length, np.int64)
        self.search.distances = <int32_t *>self.own(size, np.int32)
        self.search.spectrum = <uint32_t *>self.own(size, np.uint32)
        self.search.symbols = <uint8_t *>self.own(size, np.uint8)
        self.search.decay, self.search.tenure = 0.5, 1

    cdef void *own(self, size_t size, dtype) except NULL:
        self.arrays.append(np.zeros(size, dtype))
        return cnp.PyArray_DATA(self.arrays[len(self.arrays) - 1])

    def restart(self, cnp.ndarray word not None, cnp.ndarray distances not None, double decay,
                int tenure):
        """Go on from `word`, whose distances to the codewords are given, with new settings."""
        cdef size_t size = <size_t>1 << self.search.dimension
        memcpy(self.search.word, data_of(word, 1, self.search.length), self.search.length)
        memcpy(self.search.distances, data_of(distances, 4, size), 4 * size)
        memset(self.search.frozen_until, 0, 8 * self.search.length)
        self.search.decay, self.search.tenure = decay, max(tenure, 1)

    def run(self, int64_t moves, int32_t goal):
        """Make some moves, and return the greatest distance met so far."""
        with nogil:
            self.isa.covering.tabu_run(&self.search, moves, goal)
        return self.search.best_distance

    def best_word(self):
        return self.arrays[1].copy()


@cython.final
cdef class Branch:
    """The search of branch.h below the choices `prefix`, down to the depth `leaf`."""

    cdef const rq_kernels *isa
    cdef rq_branch search
    cdef tuple arrays

    def __cinit__(self, cnp.ndarray losses not None, cnp.ndarray first_option not None,
                  cnp.ndarray first_row not None, cnp.ndarray slack not None,
                  cnp.ndarray prefix not None, int leaf):
        cdef size_t rows = cnp.PyArray_SIZE(slack)
        cdef int root = cnp.PyArray_SIZE(prefix)
        if rows % RQ_BRANCH_ROWS or not 0 <= root < leaf:
            raise TypeError("the search does not fit its rows")
        self.isa = kernels()
        choice = np.full(leaf, -1, np.int32)
        choice[:root] = prefix
        memory = np.empty((leaf + 1) * rows + 32, np.int16)
        stack = memory[-memory.ctypes.data % 64 // 2:]
        stack[root * rows:(root + 1) * rows] = slack
        self.arrays = (losses, first_option, first_row, choice, stack)
        self.search.rows = rows
        self.search.first_option = <int32_t *>data_of(first_option, 4, leaf + 1)
        self.search.first_row = <int32_t *>data_of(first_row, 4, leaf)
        self.search.losses = <int16_t *>data_of(losses, 2, self.search.first_option[leaf] * rows)
        self.search.choice = <int32_t *>data_of(choice, 4)
        self.search.slack = <int16_t *>data_of(stack, 2)
        self.search.depth = self.search.root = root
        self.search.leaf = leaf

    @property
    def finished(self):
        return self.search.depth < self.search.root

    def run(self, int64_t nodes, size_t capacity):
        """Visit some more nodes, and return up to `capacity` rows of choices that reach a leaf."""
        cdef cnp.ndarray found = np.empty((capacity, self.search.leaf), np.int32)
        cdef int32_t *out = <int32_t *>data_of(found, 4)
        cdef size_t count
        with nogil:
            count = self.isa.covering.branch(&self.search, nodes, out, capacity)
        return found[:count]
