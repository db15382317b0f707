"""The record of a search, in the checkpoint."""

from __future__ import annotations

from rqcore import _kernels
from rqcore._algebra.basis import from_int
from rqcore._distance.problem import Record
from rqcore._jobs.job import Find
from rqcore._jobs.journal import Journal


def _is_witness(find: Find, record: Record) -> bool:
    basis, metric, offset = record.family.basis, record.family.metric, record.family.offset
    if find.word >> basis.bits:
        return False
    word = from_int(find.word, basis.limbs)
    weight = _kernels.weigh(metric.image(word), metric.kind, basis.q)[0]
    return (
        weight == find.score and not basis.reduce(word if offset is None else word ^ offset).any()
    )


def keep(record: Record, journal: Journal) -> None:
    """Take over the bounds that the checkpoint has, and store each better one there."""
    if journal.checkpoint is None:
        return
    known, proved = journal.within("known"), journal.within("proved")
    for method in known.begun():
        if (find := known.within(method).noted()) is None or not _is_witness(find, record):
            raise journal.checkpoint.refusal("is damaged: its lightest word is not what it says")
        record.found(find, method)
    for method in proved.begun():
        if bound := proved.within(method).noted():
            record.proved(
                bound.score, f'the method "{method}", in the run of the checkpoint', method
            )

    def store() -> None:
        witness, proof = record.witness, record.proof
        known.forget()
        known.within(witness.method).note(witness.weight, witness.word)
        proved.forget()
        if proof.method:
            proved.within(proof.method).note(proof.weight)

    record.listeners.append(store)
    store()
