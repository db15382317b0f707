# cython: language_level=3
"""Calls rqcore's kernels without the GIL. Rows are packed, as `Ring.pack` returns them."""

from libc.stdint cimport uint64_t

from rqcore cimport capi

import numpy as np

cdef const capi.rq_api *rq = capi.rq_import()


cdef check(int error):
    if error:
        raise ValueError(rq.error_text(error).decode())


cdef class Code:
    cdef capi.rq_code *handle
    cdef int q
    cdef size_t length, limbs, dimension

    def __cinit__(self, const uint64_t[:, ::1] rows, int q, size_t length):
        if not 0 <= q <= 6 or <size_t>rows.shape[1] != ((length << q) + 63) // 64:
            raise ValueError("the rows do not hold that many elements")
        self.q, self.length, self.limbs = q, length, rows.shape[1]
        check(rq.code_new(q, &rows[0, 0], rows.shape[0], length, &self.handle))
        check(rq.code_dimension(self.handle, &self.dimension))
        if self.dimension > 63:
            raise ValueError("the code has too many words")

    def __dealloc__(self):
        rq.code_free(self.handle)

    def lee_counts(self):
        """The number of words of each Lee weight, from 0."""
        cdef uint64_t[::1] counts = np.zeros((self.length << self.q) + 1, np.uint64)
        cdef int error
        with nogil:
            error = rq.code_count_weights(
                self.handle, capi.RQ_LEE, 0, <uint64_t>1 << self.dimension, &counts[0],
                counts.shape[0],
            )
        check(error)
        return list(counts)

    def count_unit_entries(self):
        """How many entries of all words are units: those whose square is not zero."""
        cdef uint64_t[::1] buffer = np.empty(self.limbs, np.uint64)
        cdef uint64_t *word = &buffer[0]
        cdef uint64_t number, weight = 0, total = 0
        cdef int error = 0
        with nogil:
            for number in range(<uint64_t>1 << self.dimension):
                error = (
                    rq.code_words(self.handle, number, 1, word, self.limbs)
                    or rq.multiply(self.q, word, word, word, self.limbs)
                    or rq.weight(self.q, capi.RQ_HAMMING, word, self.length, &weight)
                )
                if error:
                    break
                total += weight
        check(error)
        return total
