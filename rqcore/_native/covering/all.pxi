# The kernels about cosets and holes.

include "sweeps.pxi"
include "searches.pxi"
