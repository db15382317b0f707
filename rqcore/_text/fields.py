"""A matrix among named fields, as in a JSON object or an .npz archive."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any

from rqcore._algebra.foreign import other_alphabet
from rqcore._base.checks import integer
from rqcore._text.document import joined, stated_ring
from rqcore._text.found import Found, from_array

_FIELD_SIZE = re.compile(
    r"(?i)(?:base[ _]?|finite[ _]?)?(?:field|alphabet|gf)(?:[ _]?(?:size|order|q))?"
    r"|modulus|mod|p|char(?:acteristic)?"
)
_CHECKS = re.compile(r"(?i)parity[ _-]?checks?(?:[ _]?matrix)?|check[ _]?matrix|checks|pcm")


def whole(value: Any) -> Any:
    """The int for 1.0 or "1", and anything else as it is."""
    spelled = isinstance(value, (str, float)) and re.fullmatch(r"([0-9]{1,9})(\.0*)?", str(value))
    return int(spelled[1]) if spelled else value


def words_of(record: Mapping[str, Any]) -> str:
    """What the fields say in words. The size of another alphabet is refused here."""
    for key, value in record.items():
        if _FIELD_SIZE.fullmatch(key):
            if isinstance(value, dict):
                value = value.get("order", value.get("size", value.get("q")))
            size = whole(value)
            if type(size) is int and size > 2:
                name = f"Z{size}" if key.lower().startswith("mod") else f"GF({size})"
                raise other_alphabet(f'{name} ("{key}": {size})')
    texts = ((key, value) for key, value in record.items() if isinstance(value, str))
    return joined(f"over {v}" if _FIELD_SIZE.fullmatch(k) or k == "ring" else v for k, v in texts)


def _has_variable(row: object) -> bool:
    is_numbers = isinstance(row, list) and set(map(type, row)) == {int}
    return not is_numbers and bool(re.search("[uvUV]", str(row)))


def matrix_in(record: Mapping[str, Any], key: str, words: str) -> Found:
    q, entries = record.get("q"), record[key]
    named = bool(_CHECKS.fullmatch(key)) or record.get("parity_check") is True
    return from_array(entries)._replace(
        label=f"{words[:1000]}\n{key} =",
        q=None if q is None else stated_ring(integer("Its q", whole(q))),
        checks=True if named else False if key.startswith("generator") else None,
        symbolic=isinstance(entries, list) and any(map(_has_variable, entries)),
    )
