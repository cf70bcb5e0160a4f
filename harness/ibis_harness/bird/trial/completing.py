"""Puts the rest of a file around a case that shows only a part of one."""

import re
from collections.abc import Iterator, Sequence

from ibis_refimpl.fragments import trees
from ibis_refimpl.fragments.shapes import is_ellipsis
from ibis_spec import Keyword, Profile

# A line, with its number in the fragment, or 0 if it is added.
Lines = list[tuple[int, str]]

_HEAD = re.compile(r"\s*\[([^]]+)\]\s*([^\s|]*)")
_NO_MODEL = ("POWER", "GND", "NC", "CIRCUITCALL")
_MODEL = "sample"
_UNDER_COMPONENT = {
    "Manufacturer": ["[Manufacturer] Sample"],
    "Package": ["[Package]", "R_pkg 0.1 NA NA", "L_pkg 2n NA NA", "C_pkg 1p NA NA"],
}
_SUPPLY = ["[Voltage Range] 3.3 3.0 3.6"]
_RAMP = ["[Ramp]", "dV/dt_r 1.5/1n NA NA", "dV/dt_f 1.5/1n NA NA"]
_NEEDED = {"Init_Returns_Impulse": "True", "GetWave_Exists": "True"}


def completions(text: str, name: str, profile: Profile) -> Iterator[Lines]:
    """Whole files that may do. Only checking one shows that it does."""
    numbered = enumerate(text.removesuffix("\n").split("\n"), 1)
    lines = [(number, each) for number, each in numbered if not is_ellipsis(each)]
    if trees.is_tree(text):
        yield _tree(text, lines, profile)
        return
    for model_type in ("Input", "I/O", "Output"):
        yield _File(lines, profile, model_type).whole(name)


def _added(*texts: str) -> Lines:
    return [(0, each) for each in texts]


def _tree(text: str, lines: Lines, profile: Profile) -> Lines:
    before, after = trees.framed(text, profile)
    needed = [
        f"({name} (Usage Info) (Type Boolean) (Value {value}))"
        for name, value in _NEEDED.items()
        if name not in text
    ]
    known = profile.tables["ami-language"]["versions"]
    version = profile.version if profile.version in known else known[-1]
    start, own, rest = before.partition(f'(Value "{known[-1]}"))')
    if not own:
        return [*_added(before), *lines, *_added(*needed * (after == "))"), after)]
    return [*_added(f'{start}(Value "{version}"))', *needed, rest), *lines, *_added(after)]


class _File:
    def __init__(self, lines: Lines, profile: Profile, model_type: str) -> None:
        self._profile, self._type = profile, model_type
        # Each keyword, its argument and its lines. What stands before the first has no keyword.
        self._blocks: list[tuple[Keyword | None, str, Lines]] = [(None, "", [])]
        for line in lines:
            if head := _HEAD.match(line[1]):
                self._blocks.append((next(iter(profile.named(head[1])), None), head[2], []))
            self._blocks[-1][2].append(line)
        self._shown = {keyword.id for keyword, _, _ in self._blocks if keyword}

    def whole(self, name: str) -> Lines:
        out = _added(f"[IBIS Ver] {self._profile.version}", f"[File Name] {name}", "[File Rev] 1")
        models = [argument for each, argument, _ in self._blocks if each and each.id == "Model"]
        named = [words[2] for words in self._rows("Pin") if words[2:] and words[2] not in _NO_MODEL]
        own = (models or named or [_MODEL])[0]
        has_component, in_model = "Component" in self._shown, False
        for keyword, _, lines in self._blocks:
            id, parents = (keyword.id, keyword.parents) if keyword else ("", ())
            if id and not has_component and "*" not in parents:
                out += _added("[Component] Sample") + self._rest_of_component(own)
                has_component = True
            if in_model and (".ibs" in parents or "Component" in parents or id == "End"):
                out, in_model = out + self._end_of_model(), False
            if "Model" in parents and not in_model:
                out, in_model = out + self._start_of_model(own, ()), True
                models.append(own)
            out += lines if id != "End" else []
            if id == "Component":
                out += self._rest_of_component(own)
            elif id == "Model":
                out, in_model = out + self._start_of_model("", lines), True
        out += self._end_of_model() if in_model else []
        selectors = [each for e, each, _ in self._blocks if e and e.id == "Model Selector"]
        for model in dict.fromkeys(
            each for each in (own, *named) if each not in models + selectors
        ):
            out += self._start_of_model(model, ()) + _added(
                *_SUPPLY, *_RAMP * (self._type != "Input")
            )
        return out + _added("[End]")

    def _rows(self, id: str) -> list[list[str]]:
        bodies = (lines[1:] for keyword, _, lines in self._blocks if keyword and keyword.id == id)
        return [text.partition("|")[0].split() for body in bodies for _, text in body]

    def _rest_of_component(self, model: str) -> Lines:
        texts = [each for id, e in _UNDER_COMPONENT.items() if id not in self._shown for each in e]
        if "Pin" not in self._shown:
            pins = dict.fromkeys(self._pins()) or ["A1"]
            texts += ["[Pin] signal_name model_name", *(f"{e} net_{e} {model}" for e in pins)]
        return _added(*texts)

    def _pins(self) -> Iterator[str]:
        for keyword in (self._profile.keywords[id] for id in sorted(self._shown)):
            for index, field in enumerate(keyword.rows.line.fields if keyword.rows else ()):
                if any((each.keyword, each.field) == ("Pin", "pin") for each in field.refers_to):
                    yield from (row[index] for row in self._rows(keyword.id) if row[index:])

    def _start_of_model(self, name: str, shown: Sequence[tuple[int, str]]) -> Lines:
        wanted = [f"Model_type {self._type}", "C_comp 1p NA NA"]
        wanted += ["Vinl = 0.8", "Vinh = 2.0"] * (self._type != "Output")
        given = " ".join(text for _, text in shown)
        lacking = (each for each in wanted if each.split()[0] not in given)
        return _added(*[f"[Model] {name}"] * bool(name), *lacking)

    def _end_of_model(self) -> Lines:
        is_driver = self._type != "Input" and "Ramp" not in self._shown
        return _added(*_SUPPLY * ("Voltage Range" not in self._shown), *_RAMP * is_driver)
