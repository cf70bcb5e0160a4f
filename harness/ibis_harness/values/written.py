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


def whole(properties: Schema) -> Schema:
    """An object that has all of its members."""
    return record(properties, *properties)


def array(items: Schema) -> Schema:
    return {"type": "array", "items": items}


def by_name(values: Schema) -> Schema:
    return {"type": "object", "additionalProperties": values}


def number(unit: str | None, *, na: bool = False) -> Schema:
    return {"type": ["number", "null"] if na else "number"} | ({"x-unit": unit} if unit else {})


def corners(unit: str | None, *, na: bool = True) -> Schema:
    return whole({"typ": number(unit), "min": number(unit, na=na), "max": number(unit, na=na)})


def ref(name: str) -> Schema:
    return {"$ref": f"#/$defs/{name}"}


def _numbers(*keys: str) -> Schema:
    return {key: number(unit_of(key)) for key in keys}


def _about(schema: Schema, **texts: str) -> Schema:
    """The members, with a description for each that is named."""
    return schema | {key: schema[key] | {"description": text} for key, text in texts.items()}


def _strings(*keys: str) -> Schema:
    return dict.fromkeys(keys, STRING)


_SECTION = {
    "len": number("the file's unit of length"),
    "l": number("H, per unit of length unless len is 0"),
    "r": number("ohm, per unit of length unless len is 0"),
    "c": number("F, per unit of length unless len is 0"),
}
_AMI_LITERALS = ("value", "default", "typ", "slow", "fast")
_AMI_NUMBERS = ("min", "max", "delta", "mean", "sigma", "mean_1", "mean_2", "min_dj", "max_dj")
_AMI_FORMATS = (
    "Its values stand beside it. Value: value. Range: typ, min, max. List: values. Corner: typ, "
    "slow, fast. Increment: typ, min, max, delta. Steps: typ, min, max, steps. Table: rows, "
    "labels. Gaussian: mean, sigma. Dual-Dirac: mean_1, mean_2, sigma. DjRj: min_dj, max_dj, sigma."
)
_AMI_TYPES = "A list if there are several. Values of Type UI stay in unit intervals."
_AMI_CHOSEN = "The Default, else the first value. A Table and the three distributions have none."
DEFINITIONS: Schema = {
    "section": record(
        _SECTION | {"fork": array(ref("section"))},
        description="A section, or the sections between Fork and Endfork.",
    ),
    "step": record(
        _SECTION
        | {"pin": STRING, "nc": {"const": True}, "node": whole(_strings("ref_des", "pin"))}
        | {"fork": array(ref("step"))},
        description="A section, a Pin, a Node, NC, or the steps between Fork and Endfork.",
    ),
    "ami_member": record(
        {
            **_strings("description", "usage"),
            "format": STRING | {"description": _AMI_FORMATS},
            "type": {"type": ["string", "array"], "items": STRING, "description": _AMI_TYPES},
            **dict.fromkeys(_AMI_LITERALS, _LITERAL),
            **dict.fromkeys(_AMI_NUMBERS, number("as written")),
            "steps": {"type": "integer"},
            "values": array(_LITERAL),
            "list_tips": array(STRING),
            "labels": array(STRING),
            "rows": array(array(_LITERAL)),
            "parameters": by_name(ref("ami_member")),
            "effective": record(_about({"value": _LITERAL}, value=_AMI_CHOSEN)),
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
        "path": whole({"steps": array(ref("step"))}),
        "pin-numbers": array(sections),
        "merged-pins": whole({"pins": array(STRING)}),
        "switch-groups": array(groups),
        "matrix-row": record(
            {"values": array(entry), "entries": array(whole({"pin": STRING, "value": entry}))}
        ),
    }
    return known.get(reader, {})


_ASSIGNED = {"parameters": by_name(_LITERAL), "converter_parameters": by_name(number("as written"))}
_ASSIGNED_ARE = (
    "Each name with its value. A reference is followed if it leads to a single value that is not "
    "of Usage Dep."
)
_SUPPLIES = ("pullup", "pulldown", "power_clamp", "gnd_clamp")
_DEFAULTS = "The stated values, with the text's defaults for those that are absent or NA"


def _effective(members: Schema, meaning: str) -> Schema:
    return record(members, description=meaning)


# By the id of the keyword. For a table they are in each row.
EFFECTIVE: dict[str, Schema] = {
    "Diff Pin": _effective(
        _numbers("vdiff", "tdelay_typ", "tdelay_min", "tdelay_max"), f"{_DEFAULTS}."
    ),
    "Model": _effective(
        _numbers("vinl", "vinh")
        | {f"{each}_reference": corners("V", na=False) for each in _SUPPLIES},
        f"{_DEFAULTS}.",
    ),
    "Ramp": _effective(_numbers("r_load"), f"{_DEFAULTS}: 50 ohms."),
    "Begin EMI Component": _effective(
        _strings("domain") | _numbers("cpd"), f"{_DEFAULTS}: Digital, and 0."
    ),
    "Begin EMI Model": _effective(_strings("model_emi_type"), f"{_DEFAULTS}: Not_a_ferrite."),
    "Pin EMI": _effective(_numbers("clock_div"), f"{_DEFAULTS}: 1."),
    "External Model": _effective(_ASSIGNED, _ASSIGNED_ARE),
    "External Circuit": _effective(_ASSIGNED, _ASSIGNED_ARE),
    "Circuit Call": _effective(_ASSIGNED, "The call's values, laid over those of its circuit."),
    "PDN Domain": record({"ports": array(record(_strings("qualifier", "name")))}),
}

_PORT = {
    **_strings("port_id", "socket_name", "component", "pkg", "interconnect"),
    "without_model": {"type": "boolean"},
    "attributes": by_name(STRING) | {"description": "Its other attributes, which are not judged."},
    "effective": _effective(
        dict.fromkeys(("package", "pin", "package_model", "interconnect", "model"), _FLAG),
        "What the port instantiates of its component; null is the simulator's choice.",
    ),
}
# The top of each kind of file that is not made of keywords.
FILES: dict[str, Schema] = {
    ".ami": {
        **_strings("name", "description"),
        "reserved_parameters": ref("ami_member"),
        "model_specific": ref("ami_member"),
        "effective": record(
            _about(
                {
                    "ami_version": STRING,
                    "direction": {"type": ["string", "null"]},
                    "assumed": by_name(_LITERAL),
                },
                ami_version="The stated version, or 5.0.",
                direction="Rx or Tx if its reserved parameters are of just that direction.",
                assumed="Table 40's values for the absent reserved parameters that the file's "
                "version and direction allow.",
            )
        ),
    },
    ".xml": {
        "version": STRING,
        "references": array(
            record(_strings("module", "format", "reffile") | {"ports": array(record(_PORT))})
        ),
    },
}

# A draft's keywords follow the general form. This is what its Python adds.
DRAFTS = {
    "pdn": "As pdn_domains of a component, which IBIS 7.1 has.",
    "iss-package": "A file or board has iss_sections, with iss_packages, each with name and "
    "subcircuits (name, file, ports, parameters). A component or model has iss_packages (name, "
    "assignments), and effective.iss_subcircuits: the parameters once the assignments are applied. "
    "A pin has effective.iss_packages: the packages and subcircuits that cover it.",
    "bird2.2": "Under `effective`: a model's vinl and vinh, and a pair's vdiff of 200 mV.",
    "bird3": "Under `effective`: a model's four references.",
    "bird4": "Under `effective`: a model's pulldown_reference.",
    "bird6.2": "Under `effective`: a pair's vdiff of 0 V, and its delays.",
    "bird8.2": "Under `effective`: a model's monotonic, true or false for each table.",
    "bird9.3": "Under `effective`: a model's rgnd, rpower, rac and cac, with typ for NA.",
    "bird12.2": "Under `effective`: 0 for each absent element of a waveform's fixture.",
    "bird13.2": "Under `effective`: a model's temperature_range, and a ramp's r_load.",
    "bird14": "Under `effective` of a row of [SPECS]: vinl, vinh, vt, cref and c_comp.",
    "bird15": "Under `effective`: a model's summed tables.",
}
