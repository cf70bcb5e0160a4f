"""What a parser says about itself, and about one file."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from ibis_corpus import Case

Said = Literal["legal", "illegal", "unsupported", "crash", "timeout", "adapter error"]
ANY = "*"


@dataclass(frozen=True)
class Claims:
    """What a parser says it can read. `"*"` stands for every version, draft or kind."""

    versions: Sequence[str] = (ANY,)
    drafts: Sequence[str] = ()
    kinds: Sequence[str] = (".ibs",)
    offers: Sequence[str] | None = None
    """Patterns of dump pointers. None: the whole dump, in each answer that has values."""

    def excludes(self, case: Case) -> str | None:
        """Why the case is not for this parser, or None if it is."""
        needs = [
            *(("draft", draft, self.drafts) for draft in case.drafts),
            ("file kind", kind_of(case), self.kinds),
            ("version", case.version, self.versions),
        ]
        for what, name, claimed in needs:
            if name not in claimed and ANY not in claimed:
                return f"the parser does not claim {what} {name}"
        return None


def kind_of(case: Case) -> str:
    """The entry file's extension. A file with none, or a wrong one, is a misnamed `.ibs` file."""
    suffix = "" if "file-name/extension" in case.rules else case.path.suffix.lower()
    return suffix or ".ibs"


@dataclass(frozen=True)
class Answer:
    """What came of giving one file to a parser."""

    said: Said
    output: str = ""
    detail: str = ""
    """For a crash or a timeout, what the harness saw."""
    lines: Sequence[int] = ()
    values: Mapping[str, Any] | None = None
    findings: Sequence[Mapping[str, Any]] = ()
    transcript: Sequence[tuple[str, str]] = ()
    """What was sent and what came back, each part with its label."""
