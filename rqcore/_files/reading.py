"""Reading a code from a file."""

from __future__ import annotations

import codecs
import io
import math
import os
from typing import BinaryIO

import numpy as np

from rqcore._algebra.entries import Words, to_matrix
from rqcore._algebra.ring import Ring
from rqcore._base.atomic import to_path
from rqcore._base.checks import printable
from rqcore._base.errors import InputError
from rqcore._code.linear import LinearCode
from rqcore._text.matrix import MAX_TEXT, check_size, in_ring, naming, parse_matrix

# The UTF-32 marks come first, because one of them starts with a UTF-16 mark.
_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]


def decode(data: bytes) -> str:
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if encoding is None and 4 * data[:64].rstrip(b"\0").count(0) > len(data[:64]):
        encoding = "utf-16-be" if data[:64:2].count(0) > data[1:64:2].count(0) else "utf-16-le"
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        # Entries are ASCII in every legacy code page. A wrong guess garbles titles and comments
        # alone, for any other character in an entry is an error.
        text = "\0" if encoding else data.decode("cp1252", "replace")
    if "\0" in text.rstrip("\0") or text == "\0" or data.startswith(b"PK\x03\x04"):
        raise InputError("It is neither text nor a .npy array. Save a spreadsheet as CSV.")
    return text.rstrip("\0")


def _from_npy(data: bytes, q: int | None) -> tuple[Words, int]:
    stream, npy = io.BytesIO(data), np.lib.format
    try:
        first = npy.read_magic(stream) == (1, 0)
        shape, _, dtype = (npy.read_array_header_1_0 if first else npy.read_array_header_2_0)(
            stream
        )
        if max(shape, default=0) > len(data) or math.prod(shape) * max(dtype.itemsize, 1) > len(
            data
        ):
            raise ValueError("it is shorter than its header says")
        array = np.load(io.BytesIO(data), allow_pickle=False)
    except Exception as error:  # NumPy's header parser raises many kinds
        raise InputError(f"It is not a usable .npy array: {printable(str(error))[:200]}.") from None
    return in_ring(lambda ring: to_matrix(array, ring), q, None)


def read_stream(stream: BinaryIO, name: str, q: int | None) -> LinearCode:
    q = None if q is None else Ring(q).q
    with naming(name):
        data = b""
        while block := stream.read(max(len(data), 1 << 16)):
            data += block[: MAX_TEXT + 1 - len(data)]
            check_size(len(data))
        if data.startswith(np.lib.format.MAGIC_PREFIX):
            return LinearCode(*_from_npy(data, q))
        return LinearCode(*parse_matrix(decode(data), q))


def read_code(path: str | os.PathLike[str], q: int | None = None) -> LinearCode:
    """Read a generator matrix in any of the forms that docs/files.md lists.

    The ring comes from `q` or from the file; it is never guessed.
    """
    name = to_path("path", path)
    try:
        with open(name, "rb") as file:
            with naming(printable(name)):
                check_size(os.fstat(file.fileno()).st_size)
            return read_stream(file, printable(name), q)
    except OSError as error:
        raise InputError(f"{printable(name)} cannot be read: {error.strerror}.") from error
