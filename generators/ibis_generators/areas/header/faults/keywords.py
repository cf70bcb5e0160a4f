"""The header of a file, and its name: IBIS 7.0 sections 3.2 and 4."""

from collections.abc import Callable
from dataclasses import replace

from ibis_generators.engine.faults.base import Base, Broken
from ibis_generators.engine.faults.declarations import Faults, Maker
from ibis_generators.engine.faults.edits import moved, with_name
from ibis_generators.output.example import Example
from ibis_generators.output.rendering import COMMENT_CHAR
from ibis_generators.output.tree import Node, Verbatim
from ibis_spec import Profile, standard

faults = Faults()


def _keyword(base: Base, id: str) -> Node:
    return base.valid.root.find(id)[0]


@faults.add("ibis-ver/not-first")
def after_the_file_name(base: Base) -> Broken:
    root, version = base.valid.root, _keyword(base, "IBIS Ver")
    later = _keyword(base, base.pick(["File Name", "File Rev"]))
    return base.changed(root, moved(root, version, after=later), at=version)


def _is_last(profile: Profile) -> bool:
    """A file without a version is checked as the last that we know."""
    return profile.version == standard().versions[-1]


@faults.add("ibis-ver/not-a-version", applies=_is_last)
def never_approved(base: Base) -> Broken:
    node = _keyword(base, "IBIS Ver")
    return base.changed(node, with_name(node, base.pick(["3.3", "6.2", "2.5", "seven", "7,0"])))


def _first_with(kind: str) -> Callable[[Maker], Maker]:
    def is_first(profile: Profile) -> bool:
        # A draft may bring a kind of file to the first version, and no version is before that.
        since = profile.data["files"][kind]["since"]
        return bool(profile.version == since != standard().versions[0])

    return faults.add("ibis-ver/file-kind-too-new", kind=kind, size="least", applies=is_first)


@_first_with(".pkg")
@_first_with(".ebd")
@_first_with(".ims")
def version_before_its_kind(base: Base) -> Broken:
    node, versions = _keyword(base, "IBIS Ver"), standard().versions
    return base.changed(node, with_name(node, versions[versions.index(base.profile.version) - 1]))


@faults.add("comment-char/not-allowed")
def character_not_on_the_list(base: Base) -> Broken:
    allowed = base.profile.limits["comment-characters"]
    barred = [f"{each}_char" for each in "x1=/.[]_+-" if each not in allowed]
    new = Verbatim(f"[{COMMENT_CHAR}] {base.pick([*barred, '#', '#char', '##_char'])}")
    # A parser that takes the character all the same has no more lines to misread.
    end = _keyword(base, "End")
    return Broken(base.valid.swap(end, [new, end]), new)


def _called(example: Example, name: str) -> Example:
    """The entry file under another name, which it also states."""
    node = example.root.find("File Name")[0]
    others = {key: each for key, each in example.sources.items() if key != example.entry}
    root = example.root.swap(node, [with_name(node, name)])
    return replace(example, entry=name, sources={name: root, **others})


def _named(base: Base, name: str) -> Broken:
    return Broken(_called(base.valid, name), _keyword(base, "File Name"))


@faults.add("file-name/mismatch")
def name_of_another_file(base: Base) -> Broken:
    node = _keyword(base, "File Name")
    return base.changed(node, with_name(node, base.pick(["other.ibs", "case1.ibs", "cas.ibs"])))


@faults.add("file-name/extension")
def other_extension(base: Base) -> Broken:
    return _named(base, base.pick(["case.txt", "case.ib", "case.mod"]))


@faults.add("file-name/stem-length")
def long_stem(base: Base) -> Broken:
    stem = "x" * base.profile.limits["file-stem-length"]
    # The figure for 3.1 is in doubt.
    if base.profile.version != "3.1":
        base.valid = _called(base.valid, f"{stem}.ibs")
    return _named(base, f"{stem}x.ibs")


@faults.add("file-name/character")
def barred_character(base: Base) -> Broken:
    """Each of these can be in a file's name on Windows too."""
    allowed = base.profile.tables["file-names"]["punctuation"]
    return _named(base, f"a{base.pick([each for each in '+=,;.' if each not in allowed])}b.ibs")


@faults.add("file-name/upper-case")
def capital_letters(base: Base) -> Broken:
    return _named(base, base.pick(["Case.ibs", "CASE.ibs"]))
