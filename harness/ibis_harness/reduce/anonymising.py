"""Replaces names, text and numbers, as far as the disagreement survives."""

import random
import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ibis_harness.causes import words
from ibis_harness.reduce import stand_ins
from ibis_harness.reduce.authored import Secret, secrets_of
from ibis_harness.reduce.bundle import Bundle, Edit
from ibis_harness.reduce.disagreement import Disagreement

# A number may have to stay on one side of its neighbour, and one of these is likely to.
_DRAWS = 8


class Kept(NamedTuple):
    text: str
    file: str
    line: int | None
    """None: in the name of the file."""
    why: str


class _Word(NamedTuple):
    """All the places of one word, which must change together."""

    number: int
    places: Sequence[Secret]


def anonymise(disagreement: Disagreement) -> list[Kept]:
    """Change the best, and return what is left of the original."""
    return _Anonymiser(disagreement).run()


class _Anonymiser:
    def __init__(self, disagreement: Disagreement) -> None:
        self._disagreement, self._original = disagreement, disagreement.best.bundle
        places = defaultdict(list)
        for each in secrets_of(disagreement.best):
            # Whatever holds a name fast must not keep it in a comment too.
            places[each.kind == "text", each.text.lower()].append(each)
        self._words = [_Word(*each) for each in enumerate(places.values(), 1)]
        numbers = (e.text for each in places.values() for e in each if e.kind == "number")
        self._numbers = stand_ins.in_order(numbers, random.Random(0))
        self._prefix = "n"
        while any(re.fullmatch(rf"{self._prefix}\d+", text) for _, text in places):
            self._prefix += "x"
        self._draws: dict[int, int] = {}
        """For each word that has been replaced, by which of its stand-ins."""
        self._held_by_parser: set[int] = set()

    def run(self) -> list[Kept]:
        for draw in range(_DRAWS):
            self._replace(self._left(), draw)
        names = self._names(self._draws)
        return [
            Kept(place.text, names[place.file], place.line, why)
            for word in self._left()
            if (why := self._why(word))
            for place in word.places
        ]

    def _left(self) -> list[_Word]:
        return [each for each in self._words if each.number not in self._draws]

    def _why(self, word: _Word) -> str:
        if word.number in self._held_by_parser:
            return "the disagreement needs it"
        is_standard = word.places[0].text.lower() in words.vocabulary()
        return "" if is_standard else "the reference checker needs it"

    def _replace(self, some: Sequence[_Word], draw: int) -> None:
        if not some:
            return
        draws = self._draws | {each.number: draw for each in some}
        checked = self._disagreement.bench.check(self._bundle(draws))
        if self._disagreement.adopt(checked):
            self._draws = draws
        elif len(some) > 1:
            self._replace(some[: len(some) // 2], draw)
            self._replace(some[len(some) // 2 :], draw)
        elif checked and self._disagreement.is_sound(checked):
            self._held_by_parser.add(some[0].number)

    def _edits(self, draws: Mapping[int, int], *, in_names: bool) -> list[Edit]:
        return [
            Edit(each.file, each.start, each.start + len(each.text), new.encode("latin-1"))
            for word in self._words
            for each in (word.places if word.number in draws else ())
            if (each.line is None) == in_names
            for new in [self._stand_in(word, each.text, draws[word.number])]
        ]

    def _names(self, draws: Mapping[int, int]) -> dict[str, str]:
        names = {name: name for name in self._original.files}
        for edit in sorted(self._edits(draws, in_names=True), reverse=True):
            old, new = names[edit.file], (edit.new or b"").decode("latin-1")
            names[edit.file] = old[: edit.start] + new + old[edit.end :]
        return names

    def _bundle(self, draws: Mapping[int, int]) -> Bundle:
        entry, files = self._original.edited(self._edits(draws, in_names=False))
        names = self._names(draws)
        return Bundle(names[entry], {names[name]: content for name, content in files.items()})

    def _stand_in(self, word: _Word, text: str, draw: int) -> str:
        """The first is plain, and the later ones have the shape of the original."""
        kinds = {each.kind for each in word.places}
        chance = random.Random(word.number * _DRAWS + draw)
        if kinds == {"number"} and (number := words.NUMBER.fullmatch(text)):
            # One that is only digits may be a pin's name, and should not gain a point.
            is_plain = draw == int(text.isdecimal())
            return self._numbers[text] if is_plain else stand_ins.of_size(number, chance)
        if draw == 0:
            plain = "x" if "text" in kinds else f"{self._prefix}{word.number}"
            new = plain.upper() if text.isupper() else plain
        else:
            new = stand_ins.of_shape(text, chance)
        # The first letter of an element of a netlist says what it is.
        return text[0] + new[bool(draw) :] if "element" in kinds else new
