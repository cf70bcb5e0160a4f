"""ibischk, with its answers kept, so that a later run asks only about new and changed files."""

import contextlib
import hashlib
import json
import threading
from pathlib import Path

from ibis_corpus import Case
from ibis_harness.adapters.builtin import Ibischk
from ibis_harness.scoring.answer import Answer

SCHEMA_VERSION = 1


def digest(case: Case) -> str:
    """Of what a parser is given. A change of the expectation needs no new answer."""
    files = {name: hashlib.sha256(data).hexdigest() for name, data in case.files().items()}
    return hashlib.sha256(json.dumps([case.file, files]).encode()).hexdigest()


class Remembering(Ibischk):
    """Appends each verdict to a JSON Lines file. A crash or a timeout is asked again."""

    def __init__(self, executable: Path, launcher: str | None, store: Path) -> None:
        table = {"name": "ibischk", "executable": str(executable)}
        super().__init__({"builtin": table | ({"launcher": launcher} if launcher else {})}, Path())
        # Under a launcher, on a busy machine, the large cases take minutes.
        self.timeout = 600
        self._store = store
        self._kept = _read(store)
        self._lock = threading.Lock()

    def ask(self, case: Case) -> Answer:
        key = (self.version, digest(case))
        if key in self._kept:
            return self._kept[key]
        answer = super().ask(case)
        if answer.said in ("legal", "illegal"):
            self._keep(*key, answer)
        return answer

    def _keep(self, release: str, files: str, answer: Answer) -> None:
        entry = {"schema_version": SCHEMA_VERSION, "release": release, "digest": files}
        line = json.dumps(entry | {"said": answer.said, "output": answer.output})
        self._store.parent.mkdir(parents=True, exist_ok=True)
        with self._lock, self._store.open("a", encoding="utf-8") as stream:
            # The line end comes first, as a run that was killed may have left half a line.
            stream.write(f"\n{line}")


def _read(store: Path) -> dict[tuple[str, str], Answer]:
    """A line that cannot be used costs only a new answer."""
    kept = {}
    for line in store.read_bytes().splitlines() if store.exists() else ():
        with contextlib.suppress(ValueError, KeyError, TypeError):
            entry = json.loads(line)
            if entry["schema_version"] == SCHEMA_VERSION and entry["said"] in ("legal", "illegal"):
                kept[entry["release"], entry["digest"]] = Answer(entry["said"], entry["output"])
    return kept
