"""The rules that follow from the definition of a keyword."""

from collections.abc import Collection, Iterable, Iterator

from ibis_spec.definitions import Field, Keyword, Line, Parameter, Rule, slug

NUMERIC = ("number", "integer", "corners", "ramp", "value")

_LINES = {
    "missing": "the parent keyword; line 1 for the file",
    "repeated": "the first one too many",
    "not-closed": "the opening keyword",
    "headings": "the keyword",
    "parameter-missing": "the keyword",
    "parameter-repeated": "the second",
    "too-few-rows": "the keyword",
    "too-many-rows": "the first row too many",
    "duplicate": "the later line",
}
_KINDS = {
    "number": "a number",
    "integer": "an integer",
    "corners": "three numbers",
    "ramp": "three fractions",
    "value": "a number or a quoted string",
}

# The last part of a rule's id, what in the keyword it is said of ("" for all), and what is said.
_Claim = tuple[str, str, str]


def undefined_rule(keyword: Keyword, line: Line, field: Field, parameter: str = "") -> str:
    """The id of the rule that a dangling reference in this field breaks."""
    return f"{keyword.topic}/undefined-{slug((parameter or 'name') if line.lone else field.name)}"


def derive(keywords: Iterable[Keyword]) -> dict[str, Rule]:
    """One rule for each topic and kind of fault, whose statement covers all its keywords."""
    claims: dict[str, dict[str, dict[str, dict[str, None]]]] = {}
    owners: dict[str, dict[str, Keyword]] = {}
    for keyword in keywords:
        for fault, subject, predicate in () if keyword.unsupported else _claims(keyword):
            id = f"{keyword.topic}/{fault}"
            titles = claims.setdefault(id, {}).setdefault(predicate, {})
            titles.setdefault(f"[{keyword.name}]", {})[subject] = None
            owners.setdefault(id, {})[keyword.id] = keyword
    return {
        id: Rule(
            id=id,
            statement=" ".join(each for claim in said.items() for each in _sentences(*claim)),
            clause="; ".join(dict.fromkeys(each.clause for each in owners[id].values())),
            line=_LINES.get(id.partition("/")[2], "that line"),
            keywords=tuple(owners[id]),
            derived=True,
        )
        for id, said in claims.items()
    }


def _sentences(predicate: str, subjects: dict[str, dict[str, None]]) -> Iterator[str]:
    """One for each group of keywords in which the same things have the predicate."""
    groups: dict[str, list[str]] = {}
    for title, names in subjects.items():
        parts = [each for each in names if each]
        for subject in [""] * ("" in names) + [_each_of(parts)] * bool(parts):
            groups.setdefault(subject, []).append(title)
    for subject, titles in groups.items():
        said = f"in {_list(titles)}, {subject}" if subject else _each_of(titles)
        yield f"{said[0].upper()}{said[1:]} {predicate}."


def _each_of(names: Collection[str]) -> str:
    return "each of " * (len(names) > 1) + _list(names)


def _list(names: Iterable[str], word: str = "and") -> str:
    *others, last = [*names] or [""]
    return f"{', '.join(others)} {word} {last}" if others else last


def _claims(keyword: Keyword) -> Iterator[_Claim]:
    if keyword.required:
        yield "missing", "", f"is required in {' and in '.join(map(_place, keyword.required))}"
    # A second [End] is text after the first.
    if keyword.max is not None and keyword.id != "End":
        times = "once" if keyword.max == 1 else f"{keyword.max} times"
        yield "repeated", "", f"stands at most {times} under the same parent"
    if keyword.end:
        yield "not-closed", "", f"is closed by [{keyword.end}]"
    if keyword.headings:
        said = f"is followed by a heading for each column in use: {_list(keyword.headings)}"
        yield "headings", "", said
    if keyword.argument:
        is_name = keyword.argument.fields[0].name == "name"
        yield from _line_claims(
            keyword, keyword.argument, "", "the name" if is_name else "the value"
        )
    if keyword.parameters:
        yield "unknown-parameter", "", f"has no sub-parameter but {_list(keyword.parameters)}"
    for name, parameter in keyword.parameters.items():
        if parameter.required:
            yield "parameter-missing", name, "is required"
        if not parameter.repeat:
            yield "parameter-repeated", name, "is given at most once"
        yield from _line_claims(keyword, parameter.line, name, name, parameter)
    if rows := keyword.rows:
        yield from _line_claims(keyword, rows.line, "a row", "a row")
        if rows.min:
            yield "too-few-rows", "", f"has at least {rows.min} {'rows' if rows.min > 1 else 'row'}"
        if rows.max is not None:
            yield "too-many-rows", "", f"has at most {rows.max} rows"


def _line_claims(
    keyword: Keyword, line: Line, subject: str, lone: str, parameter: Parameter | None = None
) -> Iterator[_Claim]:
    """`lone` is what to call the line's field if it has only one."""
    name = parameter.name if parameter else ""
    is_row = keyword.rows is not None and line is keyword.rows.line
    takes_all = len(line.fields) == 1 and line.fields[0].type in ("text", "words")
    if parameter or not (takes_all and (is_row or 0 in line.counts)):
        verb = (
            "has" if is_row else "is followed by" + " = and" * bool(parameter and parameter.equals)
        )
        yield "malformed", subject, f"{verb} {_form(line)}"
    for field in line.fields:
        whole = name or ("a row" if is_row and field.name == "name" else "")
        who = lone if line.lone else f"the {field.name} of {whole}" if whole else field.name
        yield from ((fault, who, what) for fault, what in _field_claims(field))
        if field.refers_to:
            targets = [f"the {each.field} of some [{each.keyword}]" for each in field.refers_to]
            fault = undefined_rule(keyword, line, field, name).partition("/")[2]
            yield fault, who, f"is {_list([*targets, *field.reserved], 'or')}"


def _field_claims(field: Field) -> Iterator[tuple[str, str]]:
    if field.type in NUMERIC:
        na = ", or NA" if field.type not in ("corners", "ramp") else ", or NA for min and max"
        yield "bad-number", f"is {_KINDS[field.type]}{', or a name' * field.or_name}{na * field.na}"
    if field.type == "choice":
        yield "bad-choice", f"is {_list(field.choices, 'or')}"
    if field.refuses_longer:
        yield "too-long", f"has at most {field.max_length} characters"
    if text := bounds(field):
        yield "out-of-range", f"is {text}"
    if field.unique:
        yield "duplicate", "differs from every earlier one"


def bounds(field: Field) -> str:
    """The range of a number in words, or nothing if it has none."""
    limits = (("at least", field.minimum), ("above", field.above), ("at most", field.maximum))
    return " and ".join(f"{words} {value:g}" for words, value in limits if value is not None)


def _form(line: Line) -> str:
    if line.lone:
        kind = line.fields[0].type
        return {"text": "text", "words": "one or more words"}.get(kind) or (
            "three entries" if kind in ("corners", "ramp") else "one entry"
        )
    counts = _list(map(str, line.counts), "or")
    return f"{counts} entries ({', '.join(field.name for field in line.fields)})"


def _place(parent: str) -> str:
    if parent == "*":
        return "every file"
    return f"a {parent} file" if parent.startswith(".") else f"each [{parent}]"
