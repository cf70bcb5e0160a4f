"""The file header (IBIS 7.0 section 4)."""

from collections.abc import Iterator

from ibis_refimpl.model.document import Fault, Node
from ibis_refimpl.model.files import bad_characters
from ibis_refimpl.model.functions import rule
from ibis_refimpl.model.wording import one_of, short
from ibis_spec.versions import is_version, order


@rule("ibis-ver/not-first")
def version_is_first(node: Node) -> Iterator[Fault]:
    first = min(
        (each[0] for each in node.document.by_id.values() if each[0].parent),
        key=lambda each: each.line,
    )
    if first.id != node.id and node is node.document.nodes(node.id)[0]:
        yield Fault(node, f"[IBIS Ver] must come first, before {first.title} of line {first.line}")


@rule("ibis-ver/not-a-version", "ibis-ver/first-edition", "ibis-ver/newer")
def version_is_approved(node: Node) -> Iterator[Fault]:
    known = node.profile.tables["versions"]["known"]
    if node.argument is None or node.argument.hides() or node.name in known:
        return
    place = node.argument.at("name")
    if node.name == "1.0":
        yield Fault(place, "version 1.0 is checked as 1.1", "ibis-ver/first-edition")
    elif is_version(node.name) and order(node.name) > order(known[-1]):
        message = (
            f"we lack the text of IBIS {node.name}, so only the rules that we have are applied"
        )
        yield Fault(place, message, "ibis-ver/newer")
    else:
        yield Fault(place, f"{short(node.name)} is not an IBIS version: {one_of(known)}")


@rule("comment-char/not-allowed")
def comment_character_is_allowed(node: Node) -> Iterator[Fault]:
    allowed = node.profile.limits["comment-characters"]
    if node.argument is None or node.argument.hides():
        return
    place = node.argument.at("name")
    if node.name[1:].lower() != "_char":
        yield Fault(place, f"{short(node.name)} is not one character and _char, as in #_char")
    elif node.name[0] not in allowed:
        yield Fault(place, f"{node.name[0]} may not start a comment; these may: {allowed}")
    elif node.name[1:] != "_char":
        yield Fault(place, f"the standard writes {node.name[1:]} as _char", "syntax/letter-case")


@rule(
    "file-name/mismatch",
    "file-name/letter-case",
    "file-name/extension",
    "file-name/stem-length",
    "file-name/character",
    "file-name/upper-case",
)
def file_name_is_sound(node: Node) -> Iterator[Fault]:
    if (
        node.argument is None
        or node.argument.hides()
        or node is not node.document.nodes(node.id)[0]
    ):
        return
    place, name, real = node.argument.at("name"), node.name, node.document.path.name
    faults = dict(_form_faults(node, name))
    differs = name.lower() != real.lower()
    # A fault that stating the real name would cure is part of the mismatch.
    lasting = dict(_form_faults(node, real)) if differs else faults
    yield from (Fault(place, message, id) for id, message in faults.items() if id in lasting)
    extension = name.rpartition(".")[2]
    if differs:
        yield Fault(place, f"[File Name] is {short(name)}, but the file is called {real}")
    elif not faults and name != real:
        message = f"[File Name] is {name}, and the file is {real}, in another letter case"
        yield Fault(place, message, "file-name/letter-case")
    elif not faults and extension != extension.lower():
        message = f"the extension is written {extension.lower()}, not {extension}"
        yield Fault(place, message, "file-name/letter-case")


def _form_faults(node: Node, name: str) -> Iterator[tuple[str, str]]:
    profile = node.profile
    stem, period, extension = name.rpartition(".") if "." in name else (name, "", "")
    kinds = [each.extension for each in profile.files.values() if not each.reader]
    most = profile.limits["file-stem-length"]
    if (period + extension).lower() not in (*kinds, node.document.kind):
        yield "file-name/extension", f"{short(name)} does not end in {one_of(kinds)}"
    if not 1 <= len(stem) <= most:
        message = (
            f"the stem has {len(stem)} characters, and IBIS {profile.version} allows 1 to {most}"
        )
        yield "file-name/stem-length", message
    # A character outside ASCII that is an error anywhere is reported once, as that.
    any_is_error = profile.severity("syntax/character") == "error"
    if bad := [
        each for each in bad_characters(name, profile) if each.isascii() or not any_is_error
    ]:
        yield "file-name/character", f"a file name may not have {' '.join(bad)} in its stem"
    if name != name.lower() and profile.holds("file-name/upper-case"):
        yield "file-name/upper-case", f"IBIS {profile.version} allows no capitals in a file name"
