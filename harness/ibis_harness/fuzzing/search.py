"""The loop of `fuzz`: try files in order, and shrink and save each new kind of disagreement."""

import contextlib
from collections import Counter
from dataclasses import dataclass, field
from functools import partial

from ibis_harness.adapters.base import Parser
from ibis_harness.fuzzing.budget import Budget, Meter, Spent
from ibis_harness.fuzzing.findings import Findings
from ibis_harness.fuzzing.pool import Pool
from ibis_harness.fuzzing.schedule import BARREN, Schedule
from ibis_harness.fuzzing.shrinking import Shrinker
from ibis_harness.fuzzing.specimens import NotMade, Specimen
from ibis_harness.fuzzing.trials import Examiner, Symptom, Trial
from ibis_harness.fuzzing.witnesses import Witness, Witnesses, witness_of
from ibis_harness.scoring.results import ADAPTER_FAILED, Outcome, Result

# Mostly small files: they are quick, and a large one fails for the parser's commonest fault.
SIZES = (0, 0.1, 0.2, 0.3, 0.3, 0.4, 0.5, 0.6, 0.8)
WARM_UP = 900
# A lenient parser accepts hundreds of faults, which must not scroll its one crash away.
_MOST_NOTES_PER_OUTCOME = 12


@dataclass
class Tally:
    """Of the examples, each of which is different. The files tried in shrinking do not count."""

    tried: Counter[str] = field(default_factory=Counter)
    failed: Counter[str] = field(default_factory=Counter)
    skipped: Counter[str] = field(default_factory=Counter)
    compared: int = 0
    rules: set[str] = field(default_factory=set)
    versions: set[str] = field(default_factory=set)
    drafts: set[str] = field(default_factory=set)
    adapter_errors: int = 0
    first_adapter_error: Result | None = None
    not_made: Counter[str] = field(default_factory=Counter)
    """The failures of the generators."""

    def add(self, trial: Trial) -> None:
        case, sort = trial.specimen.subject, trial.specimen.sort
        self.tried[sort] += 1
        self.compared += trial.legal.compared
        self.rules |= case.rules
        self.versions.add(case.version)
        self.drafts.update(case.drafts)
        if trial.symptoms:
            self.failed[sort] += 1
        elif any(each.outcome is Outcome.SKIPPED for each in trial.results):
            self.skipped[sort] += 1
        if broken := [each for each in trial.results if each.detail == ADAPTER_FAILED]:
            self.adapter_errors += 1
            self.first_adapter_error = self.first_adapter_error or broken[0]


class Search:
    """What it finds depends on the seed and on the number of examples, and not on the jobs."""

    def __init__(
        self,
        parser: Parser,
        schedule: Schedule,
        findings: Findings,
        budget: Budget,
        examples: int | None,
        jobs: int,
    ) -> None:
        self.parser, self.schedule, self.findings, self.budget = parser, schedule, findings, budget
        self.tally, self.witnesses = Tally(), Witnesses()
        self._examples = examples
        self._noted: Counter[Outcome] = Counter()
        self._examiner, self._meter = Examiner(parser), Meter()
        self._pool = Pool(schedule, jobs)

    def run(self) -> None:
        with self._pool, self._meter, contextlib.suppress(Spent):
            try:
                self._loop()
            finally:
                self.parser.close()  # The pool waits for its threads, and they for the parser.

    def _loop(self) -> None:
        seen: set[str] = set()
        barren = 0
        for future in self._pool.in_order(self._examiner.examine):
            try:
                trial = self.budget.result(future)
            except NotMade as error:
                trial = None
                self.tally.not_made[str(error)] += 1
            if trial and trial.specimen.subject.digest not in seen:
                seen.add(trial.specimen.subject.digest)
                barren = 0
                self._take(trial)
            else:
                barren += 1
            if len(seen) == self._examples or barren == BARREN:
                return
            self._show()

    def _take(self, trial: Trial) -> None:
        self.tally.add(trial)
        self.witnesses.note(trial)
        shown: set[Witness] = set()
        try:
            for symptom in trial.symptoms:
                if known := self.witnesses.known(symptom, trial.specimen):
                    shown.add(known)
                else:
                    self._investigate(trial, symptom, shown)
        finally:
            for witness in shown:
                witness.count += 1

    def _investigate(self, trial: Trial, symptom: Symptom, shown: set[Witness]) -> None:
        """Whatever stops it, the smallest file so far is kept."""
        scope = self.schedule.scope
        shrinker = Shrinker(trial, symptom, scope, self.budget, self._examine)
        repeats = True
        try:
            shrinker.run(partial(self.witnesses.has_file, symptom))
            if not self.witnesses.has_file(symptom, shrinker.best.specimen):
                repeats = symptom in self._examine(shrinker.best.specimen, afresh=True).symptoms
        finally:
            witness = witness_of(shrinker, symptom, scope)
            witness.is_shrunk, witness.repeats = shrinker.finished, repeats
            shown.add(self._keep(witness))

    def _keep(self, new: Witness) -> Witness:
        witness, replaced = self.witnesses.add(new)
        if witness is new:
            self.findings.save(witness)
            for each in replaced:
                if each.id != witness.id:
                    self.findings.withdraw(each)
            if not replaced:
                self._note(witness)
        return witness

    def _note(self, witness: Witness) -> None:
        outcome = witness.symptom.outcome
        self._noted[outcome] += 1
        start = f"{self.budget.elapsed:5.1f} s  {outcome}"
        if self._noted[outcome] <= _MOST_NOTES_PER_OUTCOME:
            self._meter.note(f"{start}: {witness.title} ({witness.case.lines} lines)")
        elif self._noted[outcome] == _MOST_NOTES_PER_OUTCOME + 1:
            self._meter.note(f"{start}: further cases are saved without a note")

    def _examine(self, specimen: Specimen, *, afresh: bool = False) -> Trial:
        self._show()
        future = self._pool.threads.submit(self._examiner.examine, specimen, afresh=afresh)
        return self.budget.result(future)

    def _show(self) -> None:
        tried, budget = self.tally.tried.total(), self.budget
        share = max(budget.elapsed / budget.seconds, tried / (self._examples or float("inf")))
        self._meter.show(share, f"examples: {tried}, saved: {len(self.witnesses.found)}")
