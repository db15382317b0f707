# The kernels that go through many codes.

include "screen.pxi"
