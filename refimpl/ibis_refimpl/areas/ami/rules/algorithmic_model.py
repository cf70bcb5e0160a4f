"""[Algorithmic Model] (IBIS 7.0 §10.1.2, §10.12)."""

import re
from collections.abc import Iterator

from ibis_refimpl.areas.ami.executables import (
    has_ami_extension,
    look_for,
    model_direction,
    reference,
    uses,
)
from ibis_refimpl.areas.ami.views import AlgorithmicModel, Executable
from ibis_refimpl.model.document import Fault
from ibis_refimpl.model.functions import rule
from ibis_refimpl.model.views import readable
from ibis_refimpl.model.wording import all_of, short

_PLATFORM = re.compile(r"[^_]++_[^_]++_(32|64)")


@rule("algorithmic-model/executable-on-io", "algorithmic-model/executable-on-io-diff")
def io_model_gives_directions(section: AlgorithmicModel) -> Iterator[Fault]:
    kind = section.parent.model_type
    broken = "algorithmic-model/executable-on-io-diff" if kind == "I/O_diff" else ""
    if model_direction(section) == "both":
        for line in section.executables:
            message = f"an {kind} model takes Executable_Rx or Executable_Tx, not Executable"
            yield Fault(line, message, broken)


@rule("algorithmic-model/direction-on-non-io")
def other_model_gives_no_direction(section: AlgorithmicModel) -> Iterator[Fault]:
    if model_direction(section) in ("Rx", "Tx"):
        kind = section.parent.model_type
        for line in (each for each in section.builds if each.name != "Executable"):
            yield Fault(line, f"{line.name} is for I/O models; one of type {kind} takes Executable")


@rule("algorithmic-model/empty", "algorithmic-model/io-without-executable")
def section_has_a_line(section: AlgorithmicModel) -> Iterator[Fault]:
    if section.builds or section.hides():
        return
    for_io = "algorithmic-model/io-without-executable"
    if model_direction(section) == "both" and section.profile.holds(for_io):
        yield Fault(section, "an I/O model needs an Executable_Rx or Executable_Tx here", for_io)
    else:
        yield Fault(section, "[Algorithmic Model] names no executable model")


@rule("algorithmic-model/platform")
def platform_has_three_fields(section: AlgorithmicModel) -> Iterator[Fault]:
    for line in section.builds:
        if not line.hides() and not _PLATFORM.fullmatch(line.platform):
            message = f"{short(line.platform)} is not System_Compiler_32 or System_Compiler_64"
            yield Fault(line.at("platform"), message)


@rule(
    "algorithmic-model/duplicate-executable",
    "algorithmic-model/platform-repeated",
    "algorithmic-model/several-ami-files",
)
def lines_are_builds_of_one_model(section: AlgorithmicModel) -> Iterator[Fault]:
    whole: dict[tuple[str, ...], Executable] = {}
    platforms: dict[tuple[str, str], Executable] = {}
    ami_files: dict[tuple[str, str], Executable] = {}
    firsts: dict[str, Executable] = {}
    for line in readable(section.builds):
        name = line.name
        if (first := whole.setdefault((name, *line.values.values()), line)) is not line:
            yield Fault(line, f"this {name} repeats that of line {first.line}")
        elif (first := platforms.setdefault((name, line.platform), line)) is not line:
            message = f"line {first.line} gives other files for {short(line.platform)}"
            yield Fault(line, message, "algorithmic-model/platform-repeated")
        elif (
            ami_files.setdefault((name, reference(line, "ami_file")), line) is line
            and (first := firsts.setdefault(name, line)) is not line
        ):
            message = f"the {name} of line {first.line} has {short(first.ami_file)}"
            message += ", and the builds of one model should share their .ami file"
            yield Fault(line.at("ami_file"), message, "algorithmic-model/several-ami-files")


@rule("algorithmic-model/executable-not-found")
def executable_is_there(section: AlgorithmicModel) -> Iterator[Fault]:
    for line in (each for each in section.builds if each.executable_file):
        _, fault = look_for(
            section, line, "executable_file", "algorithmic-model/executable-not-found"
        )
        if fault:
            yield fault


@rule("algorithmic-model/ami-extension")
def parameter_file_ends_in_ami(section: AlgorithmicModel) -> Iterator[Fault]:
    for line in section.builds:
        if line.ami_file and not has_ami_extension(line.ami_file):
            message = f"the parameter file {short(line.ami_file)} must have the extension .ami"
            yield Fault(line.at("ami_file"), message)


@rule("algorithmic-model/ami-not-found", "algorithmic-model/not-an-ami-file")
def ami_files_are_there(section: AlgorithmicModel) -> Iterator[Fault]:
    return (use.fault for use in uses(section) if use.fault)


@rule("algorithmic-model/shared-ami-file")
def each_direction_has_its_own_file(section: AlgorithmicModel) -> Iterator[Fault]:
    for use in (each for each in uses(section) if each.directions >= {"Rx", "Tx"}):
        first, *others = (each for each in use.lines if each.name != "Executable")
        line = next(each for each in others if each.name != first.name)
        message = f"{use.name} is also the file of the {first.name} on line {first.line}"
        yield Fault(line.at("ami_file"), f"{message}, but each direction needs its own")


@rule("algorithmic-model/wrong-direction", "algorithmic-model/direction-needs-parameter")
def ami_file_suits_its_direction(section: AlgorithmicModel) -> Iterator[Fault]:
    for use in uses(section):
        ami, direction, place = use.ami, use.direction, use.lines[0].at("ami_file")
        if ami is None or direction is None:
            continue
        used = f"{use.name} is used for {direction}"
        if ami.direction and ami.direction != direction:
            only = ami.directions[ami.direction]
            yield Fault(place, f"{used}, but has the {ami.direction}-only parameter {only.name}")
        elif not ami.directions and (absent := ami.needed_only_for(direction)):
            message = f"{used}, so it needs {all_of(absent)}"
            yield Fault(place, message, "algorithmic-model/direction-needs-parameter")
