"""LPB C-Format designs that use JEITA's extension for IBIS: docs/readings.md."""

from collections.abc import Collection, Iterator
from typing import Any, NamedTuple

from ibis_generators.areas.component.valid.pins import pins
from ibis_generators.areas.lpb.valid.markup import ENCODINGS, Document, Style, Tag
from ibis_generators.engine.part import Build, Part
from ibis_generators.values.drawing import one_in

WITHOUT_MODEL = "without_model"
# What a port can instantiate, and what each asks of the IBIS file.
CHOICES = {
    "short": (),
    "package": (),
    "pin": ("Pin.r_pin",),
    "package_model": ("Package Model",),
    "interconnect": ("Interconnect Model Group",),
}
_VERSION = "2.2"
# The second byte of the first Japanese character is a backslash's in Shift_JIS.
_MODULES = ("chip", "chip", "\u8868\u793a", "R&D <1>")


class _Choice(NamedTuple):
    """A key of the dump form, and its value. Neither stands for the simulator's choice."""

    key: str = ""
    value: str = ""

    @property
    def word(self) -> str:
        return self.value if self.key == "pkg" else self.key


class Design:
    """The XML for one .ibs file. The first port has all of `wanted`, and none has `barred`."""

    def __init__(self, root: Part, wanted: Collection[str], barred: Collection[str]) -> None:
        self._ibis, self._draw, self._names = root, root.draw, root.build.names
        self._wanted, self._barred = list(wanted), barred
        self._root = Tag(root.profile.tables["lpb"]["root"], {"version": _VERSION})
        self._references: list[dict[str, Any]] = []

    def document(self, most: int) -> Document:
        """With up to `most` further ports in a module, and as many further modules but one."""
        draw = self._draw
        self._add_module(most)
        draw.repeat(lambda: self._add_module(most), most - 1)
        style = Style(draw.choice(ENCODINGS), draw.choice('""\''), draw(one_in(4)))
        values = {"version": _VERSION, "references": self._references}
        return Document(self._root, values, style)

    def _add_module(self, most: int) -> None:
        draw = self._draw
        name, file = (
            self._names.plain(draw.choice(_MODULES)),
            self._ibis.facts["file_name"],
        )
        module = self._root.add("module", name=name, type="LSI")
        socket = module.add("socket", name=self._names.plain("leads"))
        reference = module.add("reference", format="IBIS", reffile=file)
        reference.attributes["xmlns:ibis"] = "urn:example:ibis"
        ports: list[dict[str, Any]] = []
        self._references.append({"module": name, "format": "IBIS", "reffile": file, "ports": ports})

        def add_port() -> None:
            place = {"socket_name": socket.attributes["name"], "port_id": str(len(ports) + 1)}
            socket.add("port", id=place["port_id"], x=str(len(ports)), y="0")
            ports.append(place | self._port(reference.add("connection", **place)))

        add_port()
        while any(each in CHOICES for each in self._wanted):
            add_port()
        draw.repeat(add_port, most)

    def _port(self, connection: Tag) -> dict[str, Any]:
        draw = self._draw
        offers = [(c, each) for c in self._ibis.all("Component") for each in choices_of(c)]
        words = dict.fromkeys(each.word for _, each in offers if each.word not in self._barred)
        word = draw.choice([each for each in words if each in self._wanted] or list(words))
        component, choice = draw.choice([each for each in offers if each[1].word == word])
        self._wanted = [each for each in self._wanted if each != word]
        values: dict[str, Any] = {"component": component.name}
        port = connection.add("ibis:ref_port", **values)
        if WITHOUT_MODEL in self._wanted or (WITHOUT_MODEL not in self._barred and draw(one_in(3))):
            port.add(f"ibis:{WITHOUT_MODEL}")
            values[WITHOUT_MODEL] = True
        if choice.key:
            attribute = "type" if choice.key == "pkg" else "name"
            port.add(f"ibis:{choice.key}", **{attribute: choice.value})
            values[choice.key] = choice.value
        used = {each: each == word if word else None for each in CHOICES if each != "short"}
        return values | {"effective": {"model": WITHOUT_MODEL not in values, **used}}


def choices_of(component: Part) -> Iterator[_Choice]:
    yield from (_Choice(), _Choice("pkg", "short"), _Choice("pkg", "package"))
    if any(value is not None for row in pins(component) for value in row.values[3:]):
        yield _Choice("pkg", "pin")
    if component.child("Package Model"):
        yield _Choice("pkg", "package_model")
    groups = component.all("Interconnect Model Group")
    listed = {row.value for each in groups for row in each.rows}
    for part in component.build.parts:
        if part.id == "Interconnect Model" and part.lineage[1].name in listed:
            yield _Choice("interconnect", part.name)


def lpb_entry(wanted: Collection[str], barred: Collection[str], build: Build) -> str:
    design = Design(build.file(".ibs", "case.ibs").fill(), wanted, barred)
    return build.attach("case.xml", design.document(3 if build.focus is None else 0).raw())
