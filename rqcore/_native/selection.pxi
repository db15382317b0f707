# The choice of instruction set.

# NULL if RQCORE_SIMD names a set that cannot run. The error waits for the first computation,
# so that the command line can report it like any other.
cdef const rq_kernels *active = NULL
cdef str requested


def instruction_sets():
    """The names of the sets that this CPU can run, the fastest first."""
    names = []
    while rq_supported_kernels(len(names)):
        names.append(rq_supported_kernels(len(names)).name.decode())
    return names


def select(str name):
    """Use the named set from now on, or the fastest if the name is empty."""
    global active, requested
    names = instruction_sets()
    requested = name or names[0]
    active = rq_supported_kernels(names.index(requested)) if requested in names else NULL


cdef const rq_kernels *kernels() except NULL:
    if not active:
        raise InputError(
            f"RQCORE_SIMD={requested!r} is not an instruction set that this CPU can run. "
            f"Unset it, or choose from: {', '.join(instruction_sets())}."
        )
    return active


def instruction_set():
    """The name of the set in use."""
    return kernels().name.decode()


select(os.environ.get("RQCORE_SIMD", "").strip().lower())
