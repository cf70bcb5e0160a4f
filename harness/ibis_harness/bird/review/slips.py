"""Illegal examples made by one slip in a draft's own legal cases, which keep the author's names."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import islice

import ibis_refimpl
from ibis_corpus import Case, Expected
from ibis_harness.bird.cases import is_marked, is_whole, unmarked
from ibis_harness.bird.trial.corpus import whole
from ibis_harness.held import held
from ibis_refimpl import Finding, UnreadableFile
from ibis_refimpl.fragments import check_fragment
from ibis_spec import Draft, Keyword, Rule, standard
from ibis_spec.definitions import normal

_MOST_TRIED = 800
_MOST_LINES = 10
_MOST_NAMES = 4
_HEAD = re.compile(r"\s*\[([^]]+)\]")
_WORD = re.compile(r"[^\s=]+")


def slips(
    rules: Collection[Rule], cases: Sequence[Case], drafts: Sequence[Draft]
) -> dict[str, list[Case]]:
    """For each rule that one slip breaks alone, the case with that slip and the case without."""
    keywords = standard().profile(drafts[0].applies_over, drafts).keywords
    own = [keywords[id] for rule in rules for id in rule.keywords if id in keywords]
    names, choices = {normal(each.name) for each in own}, _choices(own)
    wanted = {each.id for each in rules}
    found: dict[str, list[Case]] = {}
    legal = (e for e in cases if e.verdict == "legal" and is_marked(e) and not e.rules)
    # Only a whole file can show that something is missing from it.
    bases = (whole(e, drafts) or held(e, {e.file: unmarked(e).encode()}) for e in legal)
    texts = ((each, each.files()[each.file].decode().split("\n")) for each in bases)
    tries = ((case, each) for case, lines in texts for each in _slipped(lines, names, choices))
    for case, lines in islice(tries, _MOST_TRIED):
        if not wanted:
            break
        text = "\n".join(lines)
        errors = _errors(case, text, drafts)
        if len({each.rule for each in errors}) == 1 and errors[0].rule in wanted:
            wanted.remove(errors[0].rule)
            slip = held(
                case,
                {case.file: text.encode()},
                id=f"{case.id}, with a slip",
                verdict="illegal",
                errors=(Expected(errors[0].rule, errors[0].line),),
                twin=case.id,
            )
            found[errors[0].rule] = [slip, case]
    return found


def _errors(case: Case, text: str, drafts: Sequence[Draft]) -> Sequence[Finding]:
    try:
        if is_whole(text):
            document = ibis_refimpl.load(case.path, drafts, data=text.encode())
            errors = document.report(["file-name/mismatch"]).errors
            return errors if all(each.file == str(case.path) for each in errors) else ()
        return check_fragment(text, drafts, name=case.file, is_ended=True).report.errors
    except UnreadableFile:
        return ()


def _choices(keywords: Sequence[Keyword]) -> dict[str, tuple[str, ...]]:
    """For each fixed word, those that may stand in its place."""
    lines = [e for each in keywords for e in (each.argument, each.rows and each.rows.line) if e]
    lines += [parameter.line for each in keywords for parameter in each.parameters.values()]
    return {word: f.choices for line in lines for f in line.fields for word in f.choices}


def _slipped(
    lines: list[str], names: Collection[str], choices: Mapping[str, Sequence[str]]
) -> Iterator[list[str]]:
    """The slips of whole lines and blocks come first, as there are fewer of them."""
    heads = [index for index, each in enumerate(lines) if _HEAD.match(each)]
    every = list(zip(heads, [*heads[1:], len(lines)], strict=False))
    blocks = [
        (start, end)
        for start, end in every
        if normal(lines[start].partition("]")[0].strip("[ ")) in names
    ]
    # The latest keyword is most likely the draft's own, and the others what it needs.
    blocks.reverse()
    places = [
        index
        for start, end in blocks
        for index in [e for e in range(start, end) if lines[e].partition("|")[0].strip()][
            :_MOST_LINES
        ]
    ]
    for start, end in blocks:
        end += end < len(lines) and lines[end].lower().startswith("[end ")
        yield [*lines[:end], *lines[start:]]
        yield [*lines[: end - 1], *lines[end:]]
        yield [*lines[: start + 1], "Other = 1", *lines[start + 1 :]]
        rest = [each for each in lines[start + 1 : end] if "=" in each or each.startswith("[")]
        yield [*lines[: start + 1], *rest, *lines[end:]]
    yield from ([*lines[:start], *lines[end:]] for start, end in every)
    for index in places:
        yield [*lines[:index], *lines[index + 1 :]]
        yield [*lines[: index + 1], *lines[index:]]
        yield [*lines[:index], *reversed(lines[index : index + 2]), *lines[index + 2 :]]
        for fixed in lines[index].partition("|")[0].split():
            for other in (each for each in choices.get(fixed, ()) if each != fixed):
                head, _, tail = lines[index].rpartition(fixed)
                yield [*lines[:index], head + other + tail, *lines[index + 1 :]]
    firsts = [each.split()[0] for each in lines if re.match(r"\s*[A-Za-z]{0,2}[0-9]+\s", each)]
    others = ["Z9", "0", "-1", "1e9", "", "Z" * 41, *list(dict.fromkeys(firsts))[:_MOST_NAMES]]
    for other in others:
        for index in places:
            line = lines[index].partition("|")[0].rstrip()
            for word in list(_WORD.finditer(line, line.find("]") + 1))[:_MOST_LINES]:
                changed = line[: word.start()] + other + line[word.end() :]
                yield [*lines[:index], changed, *lines[index + 1 :]]
