"""The values of the reserved parameters, and the files that they name: IBIS 7.0 10.4 to 10.10."""

import re
from decimal import Decimal
from itertools import permutations

from hypothesis import strategies as st

from ibis_generators.areas.ami.valid.parameters import Data, Parameters
from ibis_generators.areas.ami.valid.pools import BOOLEANS, Pool, grid, numeric, strings
from ibis_generators.areas.ami.valid.tree import Parameter, string
from ibis_generators.areas.ami.valid.vocabulary import Shape
from ibis_generators.engine.part import Build
from ibis_generators.values.touchstone import touchstone

# By name, the first value and the step of a Float or an Integer. The rest are times.
_GRIDS = [
    (re.compile(pattern), first, step)
    for pattern, first, step in [
        ("Max_Init_Aggressors", "0", "4"),
        ("Ignore_Bits", "0", "500"),
        # The longest interval is half of the shortest training.
        ("BCI_Message_Interval_UI", "256", "256"),
        ("BCI_Training_UI", "4608", "10000"),
        ("Frequency", "1e6", "25e6"),
        ("Noise|Sensitivity", "0", "0.002"),
        ("UpperThreshold", "0.2", "0.025"),
        ("CenterThreshold", "-0.02", "0.005"),
        ("LowerThreshold", "-0.4", "0.025"),
        ("_V$", "0.5", "0.1"),
        ("_R$", "0", "12.5"),
        ("", "0", "0.5e-12"),
    ]
]
_SIGNED = re.compile("Offset|Mean")
_TEXTS = {
    "BCI_Protocol": ("Example_training", "Example_backchannel-2"),
    "BCI_ID": ("placeholder", "scratch/channel1"),
    "DLL_Path": ("placeholder", "."),
}
# The share of each row of a jitter table, which sum to one.
_SHARES = (("1",), ("0.25", "0.5", "0.25"), ("1e-10", "0.3", "0.3999999998", "0.3", "1e-10"))


def reserved_parameter(maker: Parameters, build: Build, name: str, shape: Shape) -> Parameter:
    facts = maker.vocabulary.table[name]
    if name == "BCI_State":
        # The user sets one of the first two, and the model returns the others.
        states = strings(*facts["choices"])
        return maker.of_data(name, shape, Data(states, states[:2]))
    if shape.format != "Table":
        return maker.of_pool(name, shape, _pool(maker, build, name, shape))
    if "column_types" in facts:
        return maker.of_data(name, shape, _jitter_table(maker, shape))
    if name == "Supporting_Files":
        paths = [_supporting_file(build)]
        build.draw.repeat(lambda: paths.append(_supporting_file(build)), 2)
        return table_of_strings(maker, name, shape, paths)
    return maker.free(name, shape)


def table_of_strings(maker: Parameters, name: str, shape: Shape, texts: list[str]) -> Parameter:
    return maker.of_data(name, shape, maker.table(shape, [[string(each)] for each in texts], ()))


def _pool(maker: Parameters, build: Build, name: str, shape: Shape) -> Pool:
    facts = maker.vocabulary.table[name]
    if shape.type == "Boolean":
        return BOOLEANS
    if shape.type != "String":
        return _amounts(name, shape.type)
    if name == "AMI_Version":
        return strings(maker.vocabulary.version)
    if "ports" in facts:
        count = 1 if shape.format == "Value" else build.draw(st.integers(1, 2))
        return strings(*(_touchstone_file(build, facts["ports"]) for _ in range(count)))
    if "characters" in facts:
        return strings(*map("".join, permutations(facts["characters"])))
    return strings(*facts.get("choices", _TEXTS.get(name, ["placeholder"])))


def _amounts(name: str, type: str) -> Pool:
    first, step = next((a, b) for pattern, a, b in _GRIDS if pattern.search(name))
    if type == "UI":
        first, step = "0", "0.005"
    elif type == "Integer" and Decimal(step) % 1:
        step = "1"
    return grid(type, str(-4 * Decimal(step)) if _SIGNED.search(name) else first, step)


def _jitter_table(maker: Parameters, shape: Shape) -> Data:
    shares = maker.draw.choice(_SHARES)
    step = Decimal("0.01" if shape.type == "UI" else "1e-12")
    rows = [
        [
            numeric(Decimal(row), "Integer"),
            numeric(row * step, shape.type),
            numeric(Decimal(share), "Float"),
        ]
        for row, share in enumerate(shares, -(len(shares) // 2))
    ]
    return maker.table(shape, rows, ["Integer", shape.type, "Float"])


def _touchstone_file(build: Build, ports: int) -> str:
    name = build.subfolder() + build.file_name(f".s{ports}p")
    return build.attach(name, touchstone(build.draw, ports))


def _supporting_file(build: Build) -> str:
    """A file, a file in a folder, or the folder itself."""
    form = build.draw(st.integers(0, 2))
    folder = build.names.plain("dir") + "/" if form else ""
    path = build.attach(folder + build.file_name(".txt"), "1 2 3\n")
    return folder.rstrip("/") if form == 2 else path
