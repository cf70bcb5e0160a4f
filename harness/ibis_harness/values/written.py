"""The parts of the dump's schema that do not follow from the spec data: those read by Python."""

from typing import Any

from ibis_harness.values.units import unit_of

Schema = dict[str, Any]
STRING: Schema = {"type": "string"}
_FLAG: Schema = {"type": ["boolean", "null"]}
_LITERAL: Schema = {"type": ["number", "string", "boolean"], "x-unit": "as written"}


def record(properties: Schema, *required: str, **more: Any) -> Schema:
    needs = {"required": list(required)} if required else {}
    closed = {"additionalProperties": False, "properties": properties}
    return {"type": "object", **more, **needs, **closed}


def array(items: Schema) -> Schema:
    return {"type": "array", "items": items}


def by_name(values: Schema) -> Schema:
    return {"type": "object", "additionalProperties": values}


def number(unit: str | None, *, na: bool = False) -> Schema:
    return {"type": ["number", "null"] if na else "number"} | ({"x-unit": unit} if unit else {})


def corners(unit: str | None) -> Schema:
    parts = {"typ": number(unit), "min": number(unit, na=True), "max": number(unit, na=True)}
    return record(parts, *parts)


def ref(name: str) -> Schema:
    return {"$ref": f"#/$defs/{name}"}


def _numbers(*keys: str) -> Schema:
    return {key: number(unit_of(key)) for key in keys}


def _strings(*keys: str) -> Schema:
    return dict.fromkeys(keys, STRING)


_SECTION = {
    "len": number("the file's unit of length"),
    "l": number("H, per unit of length unless len is 0"),
    "r": number("ohm, per unit of length unless len is 0"),
    "c": number("F, per unit of length unless len is 0"),
}
_AMI_NUMBERS = ("value", "default", "typ", "min", "max", "slow", "fast", "delta", "steps")
_AMI_JITTER = ("mean", "sigma", "mean_1", "mean_2", "min_dj", "max_dj")
DEFINITIONS: Schema = {
    "section": record(
        _SECTION | {"fork": array(ref("section"))},
        description="A section, or the sections between Fork and Endfork.",
    ),
    "step": record(
        _SECTION
        | {"pin": STRING, "nc": {"const": True}, "node": record(_strings("ref_des", "pin"))}
        | {"fork": array(ref("step"))},
        description="A section, a Pin, a Node, NC, or the steps between Fork and Endfork.",
    ),
    "ami_member": record(
        {
            **_strings("description", "usage", "format"),
            "type": {"type": ["string", "array"], "items": STRING},
            **dict.fromkeys((*_AMI_NUMBERS, *_AMI_JITTER), _LITERAL),
            "values": array(_LITERAL),
            "list_tips": array(STRING),
            "labels": array(STRING),
            "rows": array(array(_LITERAL)),
            "parameters": by_name(ref("ami_member")),
            "effective": record({"value": _LITERAL}),
        },
        description="A parameter, or a branch with `parameters` by name. Strings have no quotes.",
    ),
}


def body(reader: str, parent: str) -> Schema:
    """What a body reader gives. `parent` is the key of the keyword above."""
    entry = number(unit_of(parent))
    sections = record({"pin": STRING, "sections": array(ref("section"))}, "pin")
    groups = record({"state": {"enum": ["On", "Off"]}, "groups": array(STRING)}, "state", "groups")
    known = {
        "text": STRING,
        "path": record({"steps": array(ref("step"))}),
        "pin-numbers": array(sections),
        "merged-pins": record({"pins": array(STRING)}),
        "switch-groups": array(groups),
        "matrix-row": record(
            {"values": array(entry), "entries": array(record({"pin": STRING, "value": entry}))}
        ),
    }
    return known.get(reader, {})


_ASSIGNED = dict.fromkeys(("parameters", "converter_parameters"), by_name(_LITERAL))
_SUPPLIES = ("pullup", "pulldown", "power_clamp", "gnd_clamp")
# By the id of the keyword. For a table they are in each row.
EFFECTIVE: dict[str, Schema] = {
    "Diff Pin": _numbers("vdiff", "tdelay_typ", "tdelay_min", "tdelay_max"),
    "Model": _numbers("vinl", "vinh") | {f"{each}_reference": corners("V") for each in _SUPPLIES},
    "Ramp": _numbers("r_load"),
    "Begin EMI Component": _strings("domain") | _numbers("cpd"),
    "Begin EMI Model": _strings("model_emi_type"),
    "Pin EMI": _numbers("clock_div"),
    "External Model": _ASSIGNED,
    "External Circuit": _ASSIGNED,
    "Circuit Call": _ASSIGNED,
    "PDN Domain": {"ports": array(record(_strings("qualifier", "name")))},
}

_PORT = {
    **_strings("port_id", "socket_name", "component", "pkg", "interconnect"),
    "without_model": {"type": "boolean"},
    "effective": record(
        dict.fromkeys(("package", "pin", "package_model", "interconnect", "model"), _FLAG)
    ),
}
# The top of each kind of file that is not made of keywords.
FILES: dict[str, Schema] = {
    ".ami": {
        **_strings("name", "description"),
        "reserved_parameters": ref("ami_member"),
        "model_specific": ref("ami_member"),
        "effective": record(
            {
                "ami_version": STRING,
                "direction": {"type": ["string", "null"]},
                "assumed": by_name(_LITERAL),
            }
        ),
    },
    ".xml": {
        "version": STRING,
        "references": array(
            record(_strings("module", "format", "reffile") | {"ports": array(record(_PORT))})
        ),
    },
}
