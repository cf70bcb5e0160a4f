"""The `quality/` rules, which find data that is legal and probably wrong.

They are in no profile, as they hold in every version and never change a verdict. A warning is about
data that is likely wrong, and a note about data that is absent or coarse.
"""

import tomllib
from collections.abc import Mapping
from functools import cache
from pathlib import Path

from ibis_spec.definitions import Rule

FOLDER = Path(__file__).parent
# Each item of the IBIS Quality Specification, for `ibis_spec.ledger.load`.
LEDGER = FOLDER / "ledger"


@cache
def rules() -> Mapping[str, Rule]:
    """Each rule by its id, in order of id."""
    found = {
        id: Rule(
            id,
            entry["statement"],
            entry["clause"],
            entry["severity"],
            entry["line"],
            tuple(entry["keywords"]),
        )
        for path in FOLDER.glob("[!.]*.toml")
        for id, entry in tomllib.loads(path.read_text(encoding="utf-8"))["rules"].items()
    }
    return dict(sorted(found.items()))
