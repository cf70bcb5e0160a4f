"""What a C-Format file says of IBIS."""

from dataclasses import dataclass, field
from typing import Any

from ibis_refimpl.areas.lpb.markup import Tag


@dataclass(eq=False)
class Port:
    """A ref_port."""

    tag: Tag
    connection: Tag | None
    # The first of each element of the extension, by its preferred name.
    elements: dict[str, Tag] = field(default_factory=dict)

    @property
    def component(self) -> str | None:
        return self.tag.attributes.get("component")

    @property
    def pkg(self) -> str | None:
        return _attribute(self.elements.get("pkg"), "type")

    @property
    def interconnect(self) -> str | None:
        return _attribute(self.elements.get("interconnect"), "name")

    @property
    def terminal(self) -> dict[str, Any]:
        """Which terminal of the module it is for."""
        return _given({key: _attribute(self.connection, key) for key in ("socket_name", "port_id")})

    @property
    def instantiates(self) -> dict[str, bool | None]:
        """Its row of the source's table. None is the simulator's choice."""
        is_stated = "pkg" in self.elements or "interconnect" in self.elements
        chosen = {kind: self.pkg == kind for kind in ("package", "pin", "package_model")}
        chosen["interconnect"] = "interconnect" in self.elements
        packages = chosen if is_stated else dict.fromkeys(chosen)
        return {"model": "without_model" not in self.elements, **packages}

    def to_json(self) -> dict[str, Any]:
        others = {key: value for key, value in self.tag.attributes.items() if key != "component"}
        values = {
            "component": self.component,
            "attributes": others or None,
            "without_model": "without_model" in self.elements or None,
            "pkg": self.pkg,
            "interconnect": self.interconnect,
        }
        return self.terminal | _given(values) | {"effective": self.instantiates}


@dataclass(eq=False)
class Reference:
    # None for a port that is in no reference.
    tag: Tag | None
    module: Tag | None
    ports: list[Port] = field(default_factory=list)

    @property
    def file(self) -> str | None:
        return _attribute(self.tag, "reffile")

    @property
    def module_name(self) -> str | None:
        return _attribute(self.module, "name")

    @property
    def has_ibs_file(self) -> bool:
        return (self.file or "").lower().endswith(".ibs")

    @property
    def is_to_ibis(self) -> bool:
        return self.has_ibs_file or (_attribute(self.tag, "format") or "").upper() == "IBIS"

    def to_json(self) -> dict[str, Any]:
        values = {
            "module": self.module_name,
            "format": _attribute(self.tag, "format"),
            "reffile": self.file,
        }
        return _given(values) | {"ports": [each.to_json() for each in self.ports]}


@dataclass
class Design:
    root: Tag | None = None
    # Those that are to IBIS or have a port.
    references: list[Reference] = field(default_factory=list)

    def to_json(self) -> dict[str, Any]:
        references = [each.to_json() for each in self.references]
        return _given({"version": _attribute(self.root, "version"), "references": references})


def _attribute(tag: Tag | None, name: str) -> str | None:
    return tag.attributes.get(name) if tag else None


def _given(values: dict[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in values.items() if value is not None}
