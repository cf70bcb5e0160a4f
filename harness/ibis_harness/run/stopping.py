"""When a run is not worth finishing."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass

from ibis_harness.scoring.judge import with_twin
from ibis_harness.scoring.results import ADAPTER_FAILED, Level, Outcome, Result

# So many files, and such a share of those tried, show that the connection is broken.
_MOST_BROKEN = 25
_BROKEN_SHARE = 0.1
# Each of these costs the whole time allowed.
_MOST_SILENT = 5
_PROTOCOL = re.compile(r"wrote a (?:bad|line that is not JSON)|answered with the id")
_ADVICE = "Try it with --smoke, or pass --keep-going."


@dataclass(frozen=True)
class Limits:
    max_failures: int | None = None
    level: Level = "validator"
    mark: Callable[[Result], Result] = lambda result: result
    """Marks a known failure, which does not count."""
    keep_going: bool = False
    """Whether to go on when the adapter keeps failing."""


class Tally:
    """Counts results as they come, for one thread at a time."""

    def __init__(self, limits: Limits) -> None:
        self._limits = limits
        self.failures = self._tried = self._answered = self._broken = self._timeouts = 0
        self.stopped = ""
        """Why the run must stop, once it must."""

    def add(self, result: Result, earlier: Mapping[str, Result]) -> None:
        limits = self._limits
        if result.twin and result.twin in earlier:
            result = with_twin(result, earlier[result.twin])
        self.failures += result.fails(limits.level) and not limits.mark(result).known
        if limits.max_failures and self.failures >= limits.max_failures:
            reason = f"Stopped at --max-failures {limits.max_failures}."
        else:
            reason = "" if limits.keep_going else self._broken_connection(result)
        self.stopped = self.stopped or reason

    def _broken_connection(self, result: Result) -> str:
        is_broken = result.detail == ADAPTER_FAILED or bool(_PROTOCOL.match(result.detail))
        if result.outcome is Outcome.SKIPPED and not (is_broken or result.verdict):
            return ""
        self._tried += 1
        self._answered += result.verdict is not None
        self._broken += is_broken
        self._timeouts += result.outcome is Outcome.TIMEOUT
        last = f"On {result.id}: {_last_words(result)}. {_ADVICE}"
        if is_broken and self._broken >= max(_MOST_BROKEN, self._tried * _BROKEN_SHARE):
            return f"Stopped: the adapter failed on {self._broken} of {self._tried} files. {last}"
        if not self._answered and (self._tried >= _MOST_BROKEN or self._timeouts >= _MOST_SILENT):
            return f"Stopped: no verdict came for any of {self._tried} files. {last}"
        return ""


def _last_words(result: Result) -> str:
    said = [line[:200] for line in result.output.strip().splitlines()[-1:]]
    return "; ".join([*([] if result.detail == ADAPTER_FAILED else [result.detail]), *said])
