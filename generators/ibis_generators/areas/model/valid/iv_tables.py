"""I-V tables that span Table 16 and have the right sign: IBIS 7.0 sections 6.1 and 9."""

import math

from ibis_generators.areas.model.valid import model_types as types
from ibis_generators.areas.model.valid.electrical import (
    curve,
    is_ecl,
    rail,
    reach,
)
from ibis_generators.areas.model.valid.tables import STRENGTHS, points, tabulate
from ibis_generators.engine.features import Features
from ibis_generators.engine.part import Part
from ibis_generators.values.drawing import one_in
from ibis_generators.values.quantities import between
from ibis_spec import Profile

features = Features()

IV = ("V", "A")
WAVEFORMS = ("[Rising Waveform]", "[Falling Waveform]")
_DIODE = 0.7
# How far below the upper rail the emitter of an ECL output starts to conduct.
_ECL_KNEES = {"[Pullup]": 0.8, "[Pulldown]": 1.6}
_PULL_DOWN = (*types.PUSH_PULL, *types.SINKS)
_PULL_UP = (*types.PUSH_PULL, *types.SOURCES)
_DRIVER = {"Model_type": types.DRIVERS}

features.any_order(
    reversible=["Pulldown", "Pullup", "GND Clamp", "POWER Clamp", "ISSO PD", "ISSO PU"]
)
# The text asks for the tables "if they exist in the design", and in a driver they do.
for _kinds, _table in ((_PULL_DOWN, "[Pulldown]"), (_PULL_UP, "[Pullup]")):
    features.demand(
        "Model", only_if={"Model_type": _kinds}, needs=[_table], unless=["[External Model]"]
    )
    features.demand("Model", only_if={"Model_type": _kinds}, needs=[_table], when=WAVEFORMS)


def _lacks_open_sides(profile: Profile) -> bool:
    """BIRD7.2 brings both this type and the table of zeros for the side that is open."""
    field = profile.keywords["Model"].parameters["Model_type"].line.fields[0]
    return "Open_sink" not in field.choices


def _has_two_ecl_rails(profile: Profile) -> bool:
    """BIRD3 and BIRD4 differ on the rail of an ECL [Pulldown], if the model states none."""
    has_both = "ecl" in profile.tables and "Pulldown Reference" in profile.keywords
    return has_both and profile.version == "1.1"


features.demand(
    "Model", _lacks_open_sides, only_if={"Model_type": ["Open_drain"]}, forbids=["[Pullup]"]
)
features.demand(
    "Model",
    _has_two_ecl_rails,
    only_if={"Model_type": types.ECL[1:]},
    needs=["[Pulldown Reference]"],
)


def driving_tables(model: Part) -> list[str]:
    """The tables by which a model's type drives."""
    kind = model.value("Model_type")
    return ["[Pulldown]"] * (kind in _PULL_DOWN) + ["[Pullup]"] * (kind in _PULL_UP)


@features.add("Model", "[Pulldown]", "[Pullup]", stage=1, only_if=_DRIVER)
def output_table(owner: Part, member: str) -> None:
    table, vcc, strength = owner.add(member), reach(owner), owner.draw(STRENGTHS)
    if is_ecl(table):
        _follower(table, _ECL_KNEES[member], strength)
        return
    is_open = owner.id == "Model" and member not in driving_tables(owner)
    ohms = float(table.draw(between(50, table.draw.choice([2, 500]))))
    peak = 0.0 if is_open else (1 if member == "[Pulldown]" else -1) * vcc / 2 / ohms
    xs = points(table, -vcc, 0, 2 * vcc)

    def current(volts: float, corner: int) -> float:
        # Two rows can only be a resistor.
        shape = 2 * volts / vcc
        return peak * strength[corner] * (shape if len(xs) == 2 else math.tanh(shape))

    tabulate(table, xs, current, IV, gaps=len(xs) > 4)


def _follower(table: Part, knee: float, strength: tuple[float, ...]) -> None:
    ohms = float(table.draw(between(5, 10)))
    xs = points(table, 0, knee, table.profile.tables["ecl"]["span"], least=3)
    tabulate(table, xs, lambda volts, c: -max(volts - knee, 0) / ohms * strength[c], IV)


@features.add(
    "Model",
    "[GND Clamp]",
    "[POWER Clamp]",
    stage=1,
    weight=2,
    only_if={"Model_type": types.SINGLE_ENDED},
)
def clamp(owner: Part, member: str) -> None:
    """A diode that conducts only beyond its rail, or one with a termination beside it."""
    table, vcc, strength = owner.add(member), reach(owner), owner.draw(STRENGTHS)
    sign = 1 if member == "[GND Clamp]" else -1
    ohms = float(table.draw(between(1, 100)))
    is_terminated = sign > 0 and not is_ecl(table) and table.draw(one_in(6))
    shunt = 1 / 400 if is_terminated else 0.0
    last = 2 * vcc if is_terminated else vcc * (sign > 0)

    def current(volts: float, corner: int) -> float:
        return sign * strength[corner] * (min(volts + _DIODE, 0) / ohms + volts * shunt)

    xs = points(table, -vcc, -_DIODE, last, least=3)
    tabulate(table, xs, current, IV, gaps=len(xs) > 4)


def _without_ecl(kinds: tuple[str, ...]) -> dict[str, list[str]]:
    return {"Model_type": [each for each in kinds if each not in types.ECL]}


@features.add("Model", "[ISSO PD]", stage=2, needs=["[Pulldown]"], only_if=_without_ecl(_PULL_DOWN))
@features.add("Model", "[ISSO PU]", stage=2, needs=["[Pullup]"], only_if=_without_ecl(_PULL_UP))
def isso(model: Part, member: str) -> None:
    """At 0 V it has the current of the driving table across the whole supply."""
    driver = model.all("Pulldown" if member == "[ISSO PD]" else "Pullup")[0]
    across = [rail(model, "Pullup", c) - rail(model, "Pulldown", c) for c in range(3)]
    full = [curve(driver, corner)(across[corner]) for corner in range(3)]
    table, vcc = model.add(member), reach(model)
    xs = points(table, -vcc, 0, vcc, least=3)
    tabulate(table, xs, lambda volts, corner: full[corner] * (1 - volts / vcc), IV, gaps=True)
