"""An LPB design that says, for each of many ports, what it instantiates of an IBIS component."""

from typing import Any

from ibis_corpus.large import interconnect, packages
from ibis_corpus.large.document import Document

_MODULES = 12


def design(version: str, size: int) -> Document:
    """Several modules, of which the second has `size` ports."""
    file = Document("design.xml", version)
    routed, packaged = interconnect.routed(version, 8), packages.packaged(version, 20)
    file.include(routed)
    file.include(packaged)
    route = routed.dump["interconnect_model_sets"][0]["interconnect_models"][0]["name"]
    file.dump |= {"version": "2.2", "references": []}
    file.lines += ['<?xml version="1.0" encoding="UTF-8"?>', '<LPB_CFORMAT version="2.2">']
    for at in range(_MODULES):
        part = (packaged, routed)[at % 2]
        reference: dict[str, Any] = {"module": f"m{at}", "format": "IBIS", "reffile": part.name}
        file.lines += [
            f'<module name="m{at}" type="LSI">',
            f'<reference format="IBIS" reffile="{part.name}" xmlns:ibis="urn:example:ibis">',
        ]
        # The name of an interconnect model starts with the index of its component.
        index = int(route[1:].partition("_")[0]) if part is routed else at % 4
        component = part.dump["components"][index]["name"]
        choices = [{}, *({"pkg": kind} for kind in ("package", "short"))]
        choices.append({"interconnect": route} if part is routed else {"pkg": "package_model"})
        reference["ports"] = [
            _port(file, f"s{at}_{port // 50}", str(port + at), component, file.draw.pick(choices))
            for port in range(size if at == 1 else 6)
        ]
        file.dump["references"].append(reference)
        file.lines += ["</reference>", "</module>"]
    file.lines.append("</LPB_CFORMAT>")
    return file


def _port(
    file: Document, socket: str, port: str, component: str, choice: dict[str, str]
) -> dict[str, Any]:
    without = {"without_model": True} if file.maybe() else {}
    attributes = {"pkg": "type", "interconnect": "name"}
    elements = ["<ibis:without_model/>" for _ in without]
    elements += [f'<ibis:{key} {attributes[key]}="{name}"/>' for key, name in choice.items()]
    file.lines += [
        f'<connection socket_name="{socket}" port_id="{port}">',
        f'<ibis:ref_port component="{component}">{"".join(elements)}</ibis:ref_port>',
        "</connection>",
    ]
    return {"socket_name": socket, "port_id": port, "component": component, **without, **choice}
