"""The shape of a board's paths, and the values of their sections (IBIS 7.0 section 8.2)."""

from collections.abc import Iterator
from itertools import pairwise

from ibis_refimpl.areas.board.path_steps import is_open, is_pin, steps_of
from ibis_refimpl.areas.board.views import PathDescription
from ibis_refimpl.areas.package.sections import Fork, Section
from ibis_refimpl.model.document import Fault
from ibis_refimpl.model.functions import once, rule
from ibis_refimpl.model.wording import all_of, short


@once
def _sections(path: PathDescription) -> list[Section]:
    return [each for each in steps_of(path) if isinstance(each, Section)]


@rule("path/section-empty", "path/distributed-section")
def section_has_its_values(path: PathDescription) -> Iterator[Fault]:
    for section in _sections(path):
        if section.inductance is not None and section.capacitance is not None:
            continue
        absent = [name for name in "LC" if name not in section.values]
        if len(section.values) == 1:
            yield Fault(section, "a section of a path needs at least one of L, R and C")
        elif section.length and absent:
            said = f"a section with Len={section.length:g} is distributed"
            yield Fault(
                section, f"{said}, so it needs {all_of(absent)}", "path/distributed-section"
            )


@rule("path/negative-value")
def section_is_not_negative(path: PathDescription) -> Iterator[Fault]:
    for section in _sections(path):
        if min(filter(None, section[:4]), default=0) < 0:
            negative = [name for name, value in section.values.items() if value < 0]
            yield Fault(section, f"{all_of(negative)} of a section should not be negative")


@rule("path/fork-not-closed", "path/endfork-without-fork")
def forks_are_balanced(path: PathDescription) -> Iterator[Fault]:
    if not path.hides():
        for fork in path.body.open:
            yield Fault(fork, "this Fork has no Endfork")
        for word in path.body.unopened:
            yield Fault(word, "this Endfork has no Fork", "path/endfork-without-fork")


@rule("path/first-not-pin", "path/section-missing")
def starts_with_pin_and_section(path: PathDescription) -> Iterator[Fault]:
    steps = path.body.steps
    if path.hides():
        return
    if not steps or not is_pin(steps[0]):
        yield Fault(steps[0] if steps else path, f"{short(path.title)} must start with Pin")
    elif not _sections(path):
        message = f"{short(path.title)} needs at least one section after its Pin"
        yield Fault(path, message, "path/section-missing")


@rule("path/step-after-nc")
def nothing_follows_nc(path: PathDescription) -> Iterator[Fault]:
    if path.hides() or path.body.open or path.body.unopened:
        return
    branches = [each.steps for each in steps_of(path) if isinstance(each, Fork)]
    for steps in (path.body.steps, *branches):
        for step, following in pairwise(steps):
            if is_open(step):
                yield Fault(following, f"the NC of line {step.line} has ended this branch")
