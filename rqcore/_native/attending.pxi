# Stopping a kernel from Python: on a signal, a deadline or a cancelled job.

@cython.final
cdef class Attendant:
    """Calls `poll`, or without one looks for signals, from within a kernel. What that raises is
    kept until the kernel has returned."""

    cdef object poll, error
    cdef rq_pulse pulse  # for a kernel that has none of its own

    def __cinit__(self, poll):
        self.poll = poll
        self.watch(&self.pulse)

    cdef void watch(self, rq_pulse *pulse) noexcept:
        pulse.attend, pulse.context, pulse.halt = attend, <void *>self, RQ_GO_ON

    cdef int check(self, const rq_pulse *pulse, str crowded="") except -1:
        """Raise what halted the pulse. `crowded` says what RQ_LIST_FULL means."""
        error, self.error = self.error, None
        if error is not None:
            raise error
        if pulse.halt == RQ_NO_MEMORY:
            raise MemoryError
        if pulse.halt == RQ_LIST_FULL:
            raise TooLargeError(crowded)
        return 0


cdef int attend(void *context) noexcept nogil:
    with gil:
        try:
            PyErr_CheckSignals()
            if (<Attendant>context).poll is not None:
                (<Attendant>context).poll()
        except BaseException as error:
            (<Attendant>context).error = error
            return 1
    return 0
