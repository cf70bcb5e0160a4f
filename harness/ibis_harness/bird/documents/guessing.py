"""Guesses the lines of a keyword from the examples of it."""

from collections.abc import Iterator, Sequence
from typing import Any

from ibis_harness.bird.documents.lines import Example
from ibis_harness.bird.documents.recognition import code_of
from ibis_refimpl.fragments.shapes import Shapes, is_ellipsis, split_name
from ibis_spec.definitions import normal, slug

# What a manifest says of a line or a field.
Table = dict[str, Any]


class Shown:
    """What the examples show of one keyword."""

    def __init__(self, name: str, examples: Sequence[Example], shapes: Shapes) -> None:
        self._shapes = shapes
        blocks = [each for example in examples for each in _blocks(example)]
        own = [(rest, lines) for key, rest, lines in blocks if key == normal(name)]
        self._heads = [rest for rest, _ in own]
        self._bodies = [lines for _, lines in own]

    def __bool__(self) -> bool:
        return bool(self._heads)

    def headings(self, listed: Sequence[str]) -> list[str]:
        """The sub-parameters that head columns: all that stand on the keyword's own line."""
        names = {each.lower() for each in listed}
        heads = (each for each in self._heads if names.intersection(map(str.lower, each)))
        return max(heads, key=len, default=[])

    def argument(self) -> Table | None:
        given = [each for each in self._heads if each]
        return self._line(given) if given else None

    def has(self, name: str) -> bool:
        return any(self._lines_of(name, each) for each in self._bodies)

    def parameter(self, name: str) -> Table:
        found = [self._lines_of(name, each) for each in self._bodies]
        lines = [line for each in found for line in each]
        table = self._line([split_name(each)[1] for each in lines]) if lines else {"type": "words"}
        flags = {"equals": any("=" in e for e in lines), "repeat": any(len(e) > 1 for e in found)}
        return table | {key: True for key, is_set in flags.items() if is_set}

    def columns(self, headings: Sequence[str], parameters: Sequence[str]) -> dict[str, Table]:
        rows = self._rows(parameters)
        if not (rows or headings):
            return {}
        counts = [len(each) for each in rows]
        width = len(headings) + 1 if headings else max(counts, key=counts.count)
        names = ["name", *(slug(each, "_") for each in headings)]
        if len(set(names)) != width or not all(each[:1].isalpha() for each in names):
            names = [f"column_{index + 1}" for index in range(width)]
        whole = [each for each in rows if len(each) == width]
        return {name: self._field([e[index] for e in whole]) for index, name in enumerate(names)}

    def counts(self, width: int, parameters: Sequence[str]) -> list[int]:
        """How many entries a row may have. A count that is rare is more likely a slip."""
        counts = [len(each) for each in self._rows(parameters)]
        usual = {each for each in counts if each < width and 4 * counts.count(each) >= len(counts)}
        return sorted({width, *usual})

    def _rows(self, parameters: Sequence[str]) -> list[list[str]]:
        known = {each.lower() for each in parameters}
        lines = (line for each in self._bodies for line in each)
        return [each.split() for each in lines if split_name(each)[0].lower() not in known]

    def _lines_of(self, name: str, body: Sequence[str]) -> list[str]:
        return [each for each in body if split_name(each)[0].lower() == name.lower()]

    def _line(self, samples: Sequence[Sequence[str]]) -> Table:
        width = len(samples[0])
        field = self._field([word for each in samples if len(each) == width for word in each])
        if width == 3 and field["type"] == "number":
            return {"type": "corners"}
        return field if width == 1 else {"type": "words"}

    def _field(self, words: Sequence[str]) -> Table:
        values = [each for each in words if each != "NA"]
        # Most, as an example may have a slip.
        if values and 2 * sum(map(self._shapes.is_number, values)) > len(values):
            return {"type": "number"} | ({"na": True} if "NA" in words else {})
        return {"type": "word"}


def _blocks(example: Example) -> Iterator[tuple[str, list[str], list[str]]]:
    """Each keyword, the words on its line, and its lines."""
    lines: list[str] = []
    for line, _ in example.lines:
        code = code_of(line.text).strip()
        if code.startswith("["):
            name, _, rest = code[1:].partition("]")
            yield normal(name), rest.split(), (lines := [])
        elif code and not is_ellipsis(code):
            lines.append(code)
