"""What the styles and fonts of a Word document make of a run of text."""

import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element

_FIXED_FONT = re.compile(
    r"courier|consolas|mono(?!type)|console|menlo|monaco|typewriter|code", re.I
)
_CODE_STYLE = re.compile(r"\b(?:code|preformatted|verbatim|listing)|SourceCode", re.I)
_HEADING_STYLE = re.compile(r"heading|title|caption|toc ", re.I)
_OFF = ("0", "false", "off")


def value(element: Element | None, name: str = "val") -> str:
    found = () if element is None else element.items()
    return next((text for key, text in found if key.rpartition("}")[2] == name), "")


def is_on(element: Element | None) -> bool:
    return element is not None and value(element) not in _OFF


class Styles:
    def __init__(self, root: Element | None) -> None:
        every = [] if root is None else root.findall("{*}style")
        self._by_id = {value(each, "styleId"): each for each in every}
        defaults = (e for e in every if value(e, "default") in ("1", "true", "on"))
        usual = (value(each, "styleId") for each in defaults if value(each, "type") == "paragraph")
        self._usual = next(usual, "")
        self._defaults = [] if root is None else root.findall("{*}docDefaults/{*}rPrDefault")

    def is_heading(self, paragraph: Element) -> bool:
        return any(map(_HEADING_STYLE.match, self._names(self._of_paragraph(paragraph))))

    def is_left_out(self, run: Element, paragraph: Element) -> bool:
        """Whether a run is hidden, or struck out, which is how a BIRD shows what it removes."""
        marks = ("vanish", "strike", "dstrike")
        return any(is_on(self._setting(run, paragraph, each)) for each in marks)

    def is_code(self, run: Element, paragraph: Element) -> bool:
        names = self._names([*self._of_run(run), *self._of_paragraph(paragraph)])
        fonts = (each.find("{*}rPr/{*}rFonts") for each in self._sources(run, paragraph))
        font = next(filter(None, (value(e, "asciiTheme") or value(e, "ascii") for e in fonts)), "")
        return bool(_FIXED_FONT.search(font)) or any(map(_CODE_STYLE.search, names))

    def _setting(self, run: Element, paragraph: Element, name: str) -> Element | None:
        found = (each.find(f"{{*}}rPr/{{*}}{name}") for each in self._sources(run, paragraph))
        return next((each for each in found if each is not None), None)

    def _sources(self, run: Element, paragraph: Element) -> list[Element]:
        """What may set a property of a run. The first that does wins."""
        return [run, *self._of_run(run), *self._of_paragraph(paragraph), *self._defaults]

    def _of_run(self, run: Element) -> list[Element]:
        return self._chain(value(run.find("{*}rPr/{*}rStyle")))

    def _of_paragraph(self, paragraph: Element) -> list[Element]:
        return self._chain(value(paragraph.find("{*}pPr/{*}pStyle")) or self._usual)

    def _chain(self, id: str) -> list[Element]:
        chain: list[Element] = []
        while (style := self._by_id.get(id)) is not None and style not in chain:
            chain.append(style)
            id = value(style.find("{*}basedOn"))
        return chain

    def _names(self, styles: list[Element]) -> Iterator[str]:
        return (value(each.find("{*}name")) for each in styles)
