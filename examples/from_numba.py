"""Call rqcore's C interface from a function that Numba compiles. Needs `pip install numba`."""

import ctypes
from ctypes import CFUNCTYPE, c_int, c_size_t, c_uint64, c_void_p

import numba
import numpy as np

import rqcore as rq


class Api(ctypes.Structure):
    """The first members of `rq_api` in rqcore.h. Later versions only append to it."""

    _fields_ = (
        ("version", c_uint64),
        ("multiply", CFUNCTYPE(c_int, c_int, c_void_p, c_void_p, c_void_p, c_size_t)),
        ("gray", CFUNCTYPE(c_int, c_int, c_void_p, c_void_p, c_size_t)),
        ("weight", CFUNCTYPE(c_int, c_int, c_int, c_void_p, c_size_t, c_void_p)),
    )


open_capsule = ctypes.PYFUNCTYPE(c_void_p, ctypes.py_object, ctypes.c_char_p)(
    ("PyCapsule_GetPointer", ctypes.pythonapi)
)
api = Api.from_address(open_capsule(rq.c_api, b"rqcore.c_api"))
multiply, weight, RQ_LEE = api.multiply, api.weight, 0


@numba.njit(nogil=True)
def lee_weights_of_products(q, length, words, factors):
    """For each packed word, the Lee weight of its entry-wise product with `factors`."""
    product, weights = np.empty_like(factors), np.empty(len(words), np.uint64)
    for i in range(len(words)):
        error = multiply(q, words[i].ctypes, factors.ctypes, product.ctypes, len(product))
        if error or weight(q, RQ_LEE, product.ctypes, length, weights[i:].ctypes):
            raise ValueError("rqcore refused the arguments")
    return weights


if __name__ == "__main__":
    code = rq.simplex(q=2, k=2, kind="beta")
    ring, words = code.ring, next(code.codewords())
    factors = ring.array(["1 + u1", "u2"] * 12)
    found = lee_weights_of_products(2, code.length, ring.pack(words), ring.pack(factors))
    expected = ring.weights(ring.multiply(words, factors)).sum(axis=1)
    print(f"{(found == expected).sum()} of {len(words)} weights agree with rqcore's Python side")
