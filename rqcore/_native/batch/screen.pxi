# Row reduction and the search of visiting/search.pxi, for code after code in the same memory.

cdef enum:
    UNSETTLED = -1

OPEN = UNSETTLED


@cython.final
cdef class Screen:
    """Answers for codes over R_q of one length, each from `rows` packed rows, in one thread.

    The methods take generators of shape (count, rows, limbs), and fill a row of `answers` for each.
    It starts with OPEN if the search would be more work than `budget`.
    """

    cdef int q
    cdef size_t length, rows
    cdef Basis basis
    cdef Sets sets
    cdef rq_sink sink
    cdef Attendant attendant
    cdef tuple arrays

    def __cinit__(self, int q, size_t length, size_t rows, poll):
        if not 0 <= q <= 6:
            raise TypeError("there is no such ring")
        self.q, self.length, self.rows = q, length, rows
        self.basis.isa, self.basis.limbs = kernels(), limbs_for(length, q)
        self.basis.capacity = min(rows << q, 64 * self.basis.limbs)
        self.arrays = (new_matrix(self.basis.capacity + 1, self.basis.limbs),
                       new_matrix(self.basis.capacity + 1, 1))
        self.basis.rows = limbs_of(self.arrays[0])
        self.basis.pivots = <int64_t *>limbs_of(self.arrays[1])
        self.attendant = Attendant(poll)

    def __dealloc__(self):
        free_sets(&self.sets)
        free_sink(&self.sink)

    cdef Py_ssize_t begin(self, cnp.ndarray generators, cnp.ndarray answers,
                          size_t columns) except -1:
        """The number of codes."""
        if not (cnp.PyArray_NDIM(generators) == 3 and cnp.PyArray_NDIM(answers) == 2 and columns
                and <size_t>cnp.PyArray_DIM(generators, 1) == self.rows
                and <size_t>cnp.PyArray_DIM(generators, 2) == self.basis.limbs
                and cnp.PyArray_DIM(answers, 0) == cnp.PyArray_DIM(generators, 0)
                and <size_t>cnp.PyArray_DIM(answers, 1) == columns
                and cnp.PyArray_ISWRITEABLE(answers)):
            raise TypeError("the arrays do not suit this screen")
        self.attendant.watch(&self.sink.pulse)
        return cnp.PyArray_DIM(generators, 0)

    cdef int end(self) except -1:
        return self.attendant.check(&self.sink.pulse, TOO_MANY_VALUES)

    cdef bint reduce(self, const uint64_t *generators, size_t member) noexcept nogil:
        """Find the basis of a member, in no order. Returns False if the pulse has halted."""
        cdef Basis *basis = &self.basis
        cdef const uint64_t *row = generators + member * self.rows * basis.limbs
        cdef size_t _i
        cdef int subset
        basis.rank = 0
        for _i in range(self.rows):
            for subset in range(1 << self.q):
                if rq_spend(&self.sink.pulse, (basis.rank + 1) * (basis.limbs + 1)):
                    return False
                if not insert_multiple(basis, row, subset, self.q) and not subset:
                    break  # the row lies in the module so far, and so do its multiples
            row += basis.limbs
        return not self.sink.pulse.halt

    cdef int start_search(self, int kind, int64_t limit) noexcept nogil:
        """Take up the basis. Returns what divides its weights, or 0 if the pulse has halted."""
        cdef int failure = start_sets(&self.sets, &self.basis, self.length,
                                      rq_scale(kind, self.q, 0), NULL, NULL)
        start_sink(&self.sink, &self.sets, limit)
        self.sink.pulse.halt = failure
        cdef int divisor = 1
        if kind == RQ_BITS and not failure:  # the rows of the sets are the Gray image
            divisor <<= rows_divisor_bits(self.basis.isa, self.sets.rows, self.sets.rank,
                                          self.sets.limbs, &self.sink.pulse)
        return 0 if self.sink.pulse.halt else divisor

    cdef void end_search(self) noexcept nogil:
        """Only an interruption or a lack of memory concerns the members that follow."""
        if self.sink.pulse.halt == RQ_SATISFIED or self.sink.pulse.halt == RQ_LIST_FULL:
            self.sink.pulse.halt = RQ_GO_ON

    def structure(self, cnp.ndarray generators not None, cnp.ndarray answers not None):
        """The 2-dimension, and whether the code is self-orthogonal."""
        cdef size_t count = self.begin(generators, answers, 2), member
        cdef const uint64_t *rows = limbs_of(generators)
        cdef uint64_t *out = limbs_of(answers)
        cdef Basis *basis = &self.basis
        with nogil:
            for member in range(count):
                if not self.reduce(rows, member):
                    break
                # The Gray map takes duals to duals.
                basis.isa.gray(self.q, basis.rows, basis.rows, basis.rank * basis.limbs)
                out[2 * member] = basis.rank
                out[2 * member + 1] = rows_are_orthogonal(basis.rows, basis.rank, basis.limbs,
                                                          &self.sink.pulse)
        self.end()

    def lightest(self, cnp.ndarray generators not None, cnp.ndarray answers not None, int kind,
                 int64_t limit, bint any_will_do, double budget):
        """The weight of the lightest nonzero word up to `limit`, or of the first that is met.

        It is `limit + 1` if there is none, but 0 for the zero code.
        """
        cdef size_t count = self.begin(generators, answers, 1), member
        cdef const uint64_t *rows = limbs_of(generators)
        cdef int64_t *out = <int64_t *>limbs_of(answers)
        cdef uint64_t least
        cdef int divisor
        with nogil:
            for member in range(count):
                out[member] = 0
                if not self.reduce(rows, member):
                    break
                if not self.basis.rank:
                    continue
                divisor = self.start_search(kind, limit)
                if not divisor:
                    break
                self.sink.floor, self.sink.enough = 1, limit if any_will_do else 0
                if settle_lightest(&self.sets, &self.sink, divisor, budget,
                                   &least) == SEARCH_SETTLED:
                    out[member] = self.sink.limit + 1
                else:
                    out[member] = UNSETTLED
                self.end_search()
        self.end()

    def counts(self, cnp.ndarray generators not None, cnp.ndarray answers not None, int kind,
               double budget):
        """The number of words of each weight that has a column."""
        cdef size_t columns = np.shape(answers)[1]
        cdef size_t count = self.begin(generators, answers, columns), member
        cdef const uint64_t *rows = limbs_of(generators)
        cdef uint64_t *out = limbs_of(answers)
        cdef int divisor
        with nogil:
            memset(out, 0, 8 * count * columns)
            for member in range(count):
                if not self.reduce(rows, member):
                    break
                if not self.basis.rank:
                    out[member * columns] = 1
                    continue
                divisor = self.start_search(kind, columns - 1)
                if not divisor:
                    break
                self.sink.counts = out + member * columns
                if settle_counts(&self.sets, &self.sink, divisor, budget) != SEARCH_SETTLED:
                    out[member * columns] = <uint64_t><int64_t>UNSETTLED
                self.end_search()
        self.end()
