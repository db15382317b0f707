from collections import Counter

from hypothesis import given

import reference
from strategies import codes


@given(codes(longest=4))
def test_types_and_enumerators(sample):
    code, words = sample
    q, size, rows = code.ring.q, code.ring.size, words.tolist()
    types = Counter(reference.ideal(word, q) for word in rows)
    spans = {t: reference.ideal([0, *map(int, t.generators)], q) for t in code.type_counts()}
    assert {spans[t]: n for t, n in code.type_counts().items()} == types
    assert spans[code.word_type(rows[-1])] == reference.ideal(rows[-1], q)
    complete = Counter(tuple(word.count(a) for a in range(size)) for word in rows)
    assert code.complete_weight_enumerator() == complete
    lee = [[reference.weight(x, q, "lee") for x in word] for word in rows]
    symmetrized = Counter(tuple(word.count(w) for w in range(2**q + 1)) for word in lee)
    assert code.symmetrized_weight_enumerator() == symmetrized
