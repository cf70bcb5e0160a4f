"""Parameter files with hundreds of parameters, and the models that name such files."""

from collections.abc import Sequence
from typing import Any

from ibis_corpus.large import components, models
from ibis_corpus.large.document import Block, Document, KeywordFile, text, value
from ibis_corpus.large.draws import Draws, Entry, number
from ibis_corpus.large.models import Plan

_BUDGETS = ("Value", "Range", "List", "Corner", "Increment", "Steps")
_DISTRIBUTIONS = {
    "Gaussian": ("mean", "sigma"),
    "Dual-Dirac": ("mean_1", "mean_2", "sigma"),
    "DjRj": ("min_dj", "max_dj", "sigma"),
}
# The reserved parameters that are numbers of seconds, or else of volts or hertz, by first version.
_TIMES = {
    "Tx": {"5.0": ["Tx_DCD"], "6.0": ["Tx_Rj", "Tx_Dj", "Tx_Sj"]},
    "Rx": {
        "6.0": [
            *(f"Rx_{each}" for each in ("DCD", "Rj", "Dj", "Sj")),
            *(f"Rx_Clock_Recovery_{each}" for each in ("Mean", "Rj", "Dj", "Sj", "DCD")),
        ]
    },
}
_LEVELS = {
    "Tx": {"6.0": ["Tx_Sj_Frequency"]},
    "Rx": {"5.0": ["Rx_Receiver_Sensitivity"], "6.0": ["Rx_Noise"], "7.0": ["Rx_UniformNoise"]},
}
# The executables are stand-ins, so they are for systems on which no parser will try to load them.
_PLATFORMS = [
    f"{system}{release}_{bits}"
    for system in ("Solaris_gcc", "HP-UX_acc")
    for release in (9, 10, 11)
    for bits in (32, 64)
]


def transmitter(version: str, size: int) -> Document:
    return _parameter_file("tx.ami", version, "Tx", size)


def receiver(version: str, size: int) -> Document:
    return _parameter_file("rx.ami", version, "Rx", size)


def serdes(version: str, size: int) -> Document:
    """`size` models with executables for several platforms, and from 6.0 repeaters among them."""
    file = KeywordFile("serdes.ibs", version)
    draw = file.draw
    kinds = ["Input", "Output", *["I/O"] * file.since("6.1")]
    plans = [Plan(f"lane_{at}", draw.pick(kinds), paired=True) for at in range(size)]
    repeater = [Plan("repeater_rx", "Input", True), Plan("repeater_tx", "Output", True)]
    for at in range(12):
        lanes = plans if at == 1 else draw.shuffled(plans)[:3]
        channels = (size if at == 1 else draw.pick([0, 1, 3])) * file.since("6.0")
        names = [plan.name for plan in (*lanes, *repeater * channels)]
        pins = components.pinout(file, [name for name in names for _ in "pn"])
        component = components.begin(file, f"SERDES-{at}", pins)
        components.diff_pins(component, components.pairs_of(pins, names))
        if channels:
            rx, tx = (components.pairs_of(pins, [plan.name]) for plan in repeater)
            rows = (
                {"rx_non_inv_pin": a[0].pin, "tx_non_inv_pin": b[0].pin}
                for a, b in zip(rx, tx, strict=True)
            )
            component.table("Repeater Pin", rows, "tx_non_inv_pin", key="repeater_pins")
    for plan in (*plans, *repeater * file.since("6.0")):
        model = models.plain(file, plan)
        if plan in repeater or model.maybe(share=0.8):
            _executables(file, model.block("Algorithmic Model"), plan)
            model.end("Algorithmic Model")
    return file.close()


def _executables(file: Document, section: Block, plan: Plan) -> None:
    draw = file.draw
    own = ["Rx" if plan.receives else "Tx"]
    for direction in draw.some(["Rx", "Tx"]) if plan.type == "I/O" else own:
        repeats = plan.name == "repeater_rx"
        stem = plan.name if repeats else f"{direction.lower()}{draw.integer(1, 4)}"
        if f"{stem}.ami" not in file.others:
            file.include(
                _parameter_file(f"{stem}.ami", file.version, direction, 3, repeats=repeats)
            )
        suffix = f"_{direction}" if plan.type == "I/O" else ""
        for platform in draw.shuffled(_PLATFORMS)[: draw.pick([1, 2, 2, 4, len(_PLATFORMS)])]:
            extension = "so" if platform.startswith("Solaris") else "sl"
            library = f"{stem}_{platform[-2:]}.{extension}"
            file.others[library] = b"A stand-in for an executable model.\n"
            line = {"platform": platform, "executable_file": library, "ami_file": f"{stem}.ami"}
            section.parameter(f"Executable{suffix}", line, many=f"executables{suffix.lower()}")


def _parameter_file(
    name: str, version: str, direction: str, size: int, *, repeats: bool = False
) -> Document:
    file = Document(name, version)
    description = _string(f"A lane of {size} settings, in the direction {direction}")
    file.dump |= {"name": f"{name[:-4]}_lane", "description": description.value}
    file.lines.append(f"({name[:-4]}_lane (Description {description.text})")
    reserved = _branch(file, "Reserved_Parameters", file.dump, "reserved_parameters")
    _reserved(file, reserved, direction, repeats=repeats)
    file.lines.append(")")
    _members(file, _branch(file, "Model_Specific", file.dump, "model_specific"), size, depth=3)
    file.lines += [")", ")"]
    return file


def _branch(file: Block, name: str, parent: dict[str, Any], key: str) -> dict[str, Any]:
    """Open a group, and return where its members go."""
    members: dict[str, Any] = {}
    parent[key] = {"parameters": members}
    file.lines.append(f"({name}")
    if file.maybe():
        parent[key]["description"] = f"What {name} holds"
        file.lines.append(f'(Description "What {name} holds")')
    return members


def _members(file: Block, members: dict[str, Any], count: int, depth: int) -> None:
    draw = file.draw
    for at in range(count):
        if depth and draw.chance(0.1):
            name = f"group_{at}_{draw.integer(1, 999)}"
            group = _branch(file, name, members, name)
            if draw.chance(0.3):
                for tap in range(-3, draw.pick([2, 40])):
                    _parameter(file, group, str(tap), "InOut", "Tap", draw.pick(_BUDGETS))
            else:
                _members(file, group, draw.pick([2, 4, 6, 25]), depth - 1)
            file.lines.append(")")
            continue
        form = draw.pick([*_BUDGETS, *_BUDGETS, *_DISTRIBUTIONS, "Table", "Table"])
        kinds = ["Float", "UI", *["Integer"] * (form not in _DISTRIBUTIONS)]
        kinds += ["String", "Boolean"] * (form in ("Value", "List", "Corner", "Table"))
        usage = draw.pick(["In", "InOut", "Info", *["Out"] * (form not in ("Corner", "Table"))])
        kind: Any = draw.pick(kinds)
        if form == "Table" and draw.chance():
            kind = [draw.pick(kinds[:3]) for _ in range(draw.pick([2, 3, 12]))]
        _parameter(file, members, f"set_{at}_{draw.integer(1, 999)}", usage, kind, form)


def _reserved(file: Document, members: dict[str, Any], direction: str, *, repeats: bool) -> None:
    draw = file.draw

    def fixed(name: str, usage: str, kind: str, entry: Entry) -> None:
        _write(file, members, name, usage, kind, "Value", {"value": entry})

    fixed("AMI_Version", "Info", "String", _string(file.version))
    fixed("Init_Returns_Impulse", "Info", "Boolean", _entry(draw, "Boolean"))
    fixed("GetWave_Exists", "Info", "Boolean", Entry("True", True))
    for name in ("Max_Init_Aggressors", "Ignore_Bits"):
        fixed(name, "Info", "Integer", _entry(draw, "Integer"))
    if repeats:
        fixed("Repeater_Type", "Info", "String", _string("Retimer"))
    for since, name in (("6.0", "DLL_Path"), ("6.0", "DLL_ID"), ("6.1", "Model_Name")):
        if file.since(since):
            fixed(name, "In", "String", _entry(draw, "String"))
    jitter = "Tx_Jitter" if direction == "Tx" else "Rx_Clock_PDF"
    _parameter(file, members, jitter, "Info", "UI", draw.pick(list(_DISTRIBUTIONS)))
    for table, kinds in ((_TIMES, ["Float", "UI"]), (_LEVELS, ["Float"])):
        for since, names in table[direction].items():
            for name in names if file.since(since) else ():
                _parameter(file, members, name, "Info", draw.pick(kinds), draw.pick(_BUDGETS))
    if file.since("6.0"):
        rows = [[_string(f"{file.name[:-4]}_data_{at}.txt")] for at in range(draw.integer(2, 12))]
        for (entry,) in rows:
            file.attach(entry.value, ["A supporting file."])
        _write(file, members, "Supporting_Files", "Info", "String", "Table", {"rows": rows})


def _string(content: str) -> Entry:
    return Entry(f'"{content}"', content)


def _entry(draw: Draws, kind: str, scale: int = 1) -> Entry:
    """A value of a Type. Numbers of different scales are in the order of their scales."""
    if kind == "String":
        return _string(f"choice_{scale}_of_{draw.integer(1, 9999)}")
    if kind == "Boolean":
        truth = draw.chance()
        return Entry(str(truth), truth)
    if kind == "Integer":
        whole = 100_000 * scale + draw.integer(0, 99_999)
        return Entry(str(whole), whole)
    return number((scale + draw.between(0, 0.9)) * (1e-12 if kind == "Float" else 1e-3))


def _parameter(
    file: Block, members: dict[str, Any], name: str, usage: str, kind: Any, form: str
) -> None:
    draw = file.draw
    data: dict[str, Any]
    more: dict[str, Any] = {}
    if form == "Table":
        columns = kind if isinstance(kind, list) else [kind] * draw.integer(1, 4)
        count = 300 if draw.chance(0.04) else draw.integer(1, 5)
        data = {"labels": [_string(f"{name} {at}") for at in range(len(columns))]}
        data = data if draw.chance() else {}
        data["rows"] = [[_entry(draw, each, at) for each in columns] for at in range(count)]
    elif form == "List":
        count = 2 if kind == "Boolean" else 150 if draw.chance(0.04) else draw.integer(2, 6)
        listed = draw.shuffled([_entry(draw, kind, at) for at in range(count)])
        data = {"values": listed}
        if kind != "Boolean" and file.maybe("6.0"):
            more["list_tips"] = [_string(f"tip {at} of {name}") for at in range(count)]
    else:
        names = _DISTRIBUTIONS.get(form) or {
            "Value": ("value",),
            "Corner": ("typ", "slow", "fast"),
        }.get(form, ("typ", "min", "max"))
        scales = {"min": 0, "typ": 2, "max": 4, "max_dj": 4}
        data = {key: _entry(draw, kind, scales.get(key, 1)) for key in names}
        if form == "Increment":
            data["delta"] = _entry(draw, kind)
        elif form == "Steps":
            steps = draw.integer(2, 99)
            data["steps"] = Entry(str(steps), steps)
    offered = {"List": data.get("values"), "Range": [data.get("min"), data.get("max")]}
    offered |= {"Corner": list(data.values()), "Increment": [data.get("typ")]}
    if usage != "Out" and (choices := offered.get(form)) and draw.chance():
        more["default"] = draw.pick(choices)
    if usage != "Out" and form == "Value" and draw.chance(0.3):
        form, data, more = "", {}, {"default": data["value"]}
    if draw.chance():
        more["description"] = _string(f"What {name} sets, in full")
    _write(file, members, name, usage, kind, form, data, more)


def _write(
    file: Block,
    members: dict[str, Any],
    name: str,
    usage: str,
    kind: str | Sequence[str],
    form: str,
    data: dict[str, Any],
    more: dict[str, Any] | None = None,
) -> None:
    leaves = [f"(Usage {usage})", f"(Type {text(kind)})"]
    members[name] = {"usage": usage, "type": kind, **value(data), **value(more or {})}
    if form:
        members[name]["format"] = form
        content = text(data)
        if form == "Table":
            labels = [f"(Labels {text(data['labels'])})"] if "labels" in data else []
            content = "\n".join([*labels, *(f"({text(row)})" for row in data["rows"])])
        leaves.append(f"({'Format ' * file.draw.chance(0.3)}{form} {content})")
    words = {"default": "Default", "list_tips": "List_Tip", "description": "Description"}
    leaves += [f"({words[key]} {text(entry)})" for key, entry in (more or {}).items()]
    file.lines.append(f"  ({name} {' '.join(file.draw.shuffled(leaves))})")
