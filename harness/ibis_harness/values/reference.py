"""The reference checker's reading of a case, where it agrees with the case."""

import threading
from typing import Any

import ibis_refimpl
from ibis_corpus import Case
from ibis_harness.held import scratch_copy
from ibis_harness.values.findings import differences
from ibis_refimpl import Document
from ibis_spec import IbisError

READING = "the reference checker's reading"
"""The clause of a case that was made from a user's file, all of whose values are the dump's."""
# The checker builds its grammars as it needs them, and cases are judged on several threads.
_LOCK = threading.Lock()


def agreed_reading(case: Case) -> Document | None:
    """The case as the checker reads it; None unless that has just its findings and values."""
    with scratch_copy(case) as folder, _LOCK:
        try:
            document = ibis_refimpl.load(folder / case.file, drafts=case.drafts)
        except IbisError:  # A draft of the user's, or a file that is past a limit.
            return None
        return None if differences(case, document) else document


def expected_dump(case: Case) -> dict[str, Any] | None:
    """Every value of a legal case. No dump is trusted where the checker and the case differ."""
    document = agreed_reading(case) if case.verdict == "legal" else None
    with _LOCK:
        return document.dump() if document else None
