"""The reserved parameters of an .ami file: IBIS 7.0 sections 10.4 to 10.12."""

from functools import partial

from ibis_generators.areas.ami.faults.bench import AmiBench, appended, filled, in_ami_file
from ibis_generators.areas.ami.valid.pools import Pool, grid, strings
from ibis_generators.areas.ami.valid.tree import Item, Parameter, boolean, leaf, string, word
from ibis_generators.areas.ami.valid.vocabulary import Shape
from ibis_generators.engine.faults.declarations import Faults
from ibis_generators.values.touchstone import touchstone

faults = Faults()
ami_fault = partial(in_ami_file, faults)

_INIT, _GETWAVE = "Init_Returns_Impulse", "GetWave_Exists"
# Those that other parameters must stand beside, in a file of one direction.
_WITH_COMPANIONS = ("Modulation", "Ts4file", "BCI_Protocol")
# Those that some version lacks, and that need nothing else.
_DATED = {
    "Use_Init_Output": [boolean(True)],
    "DLL_ID": strings("placeholder"),
    "DLL_Path": strings("placeholder"),
    "Model_Name": strings("placeholder"),
    "Resolve_Exists": [boolean(False)],
}
_ZERO = grid("Float", "0", "1", 1)


def _added(bench: AmiBench, name: str, pool: Pool) -> Parameter:
    """A Value of the first Usage and Type that the parameter may have, in place of any other."""
    facts = bench.vocabulary.table[name]
    shape = Shape(facts["usages"][0], facts["types"][0], "Value")
    bench.reserved.discard(name)
    bench.reserved.items.append(bench.maker.of_pool(name, shape, pool))
    return bench.parameter(name)


def _any_parameter(bench: AmiBench, *, but: str = "") -> Parameter:
    """One of those that the file has, unless it may have the format `but`."""
    table = bench.vocabulary.table
    names = (each.name for each in bench.reserved.branches if each.name in table)
    return bench.parameter(bench.pick([e for e in names if but not in table[e]["formats"]]))


def _set(bench: AmiBench, name: str, value: bool) -> Parameter:
    parameter = bench.parameter(name)
    filled(parameter.data, [boolean(value)])
    return parameter


@ami_fault("ami-reserved/unknown")
def parameter_of_another_name(bench: AmiBench) -> Item:
    parameter = bench.parameter(_GETWAVE).copy()
    parameter.name = bench.pick(["Adapts", "Rx_Gain", "getwave_exists"])
    return appended(bench.reserved, parameter)


@ami_fault("ami-reserved/not-in-version")
def parameter_of_another_version(bench: AmiBench) -> Item:
    name = bench.pick([each for each in _DATED if each not in bench.vocabulary.reserved])
    return _added(bench, name, _DATED[name])


@ami_fault("ami-reserved/usage")
def usage_not_listed(bench: AmiBench) -> Item:
    parameter = _any_parameter(bench)
    listed = bench.vocabulary.table[parameter.name]["usages"]
    usage = bench.pick([each for each in ("In", "InOut", "Info") if each not in listed])
    return filled(parameter["Usage"], [word(usage)])


@ami_fault("ami-reserved/format", without=("Table", "Gaussian", "Dual-Dirac", "DjRj"))
def list_in_place_of_value(bench: AmiBench) -> Item:
    data = _any_parameter(bench, but="List").data
    data.name = "List"
    return data


@ami_fault("ami-reserved/type")
def count_as_a_float(bench: AmiBench) -> Item:
    name = bench.pick(["Ignore_Bits", "Max_Init_Aggressors"])
    parameter = _added(bench, name, grid("Integer", "0", "4"))
    bench.keep()
    return filled(parameter["Type"], [word("Float")])


@ami_fault("ami-reserved/type")
def boolean_as_a_string(bench: AmiBench) -> Item:
    parameter = _set(bench, _INIT, True)
    bench.keep()
    filled(parameter.data, [string("True")])
    return filled(parameter["Type"], [word("String")])


@ami_fault("ami-reserved/table-columns", having="Supporting_Files")
def two_files_in_a_row(bench: AmiBench) -> Item:
    table = bench.parameter("Supporting_Files").data
    for row in table.branches:
        row.items *= 2
    return table


@ami_fault("ami-reserved/bad-value", since="5.1")
def version_that_never_was(bench: AmiBench) -> Item:
    wrong = string(bench.pick(["4.2", "5.5", "seven"]))
    filled(bench.parameter("AMI_Version").data, [wrong])
    return wrong


def _wrong_string(bench: AmiBench, name: str, texts: list[str]) -> Item:
    """One more entry of a List, or else in place of the value."""
    data, wrong = bench.parameter(name).data, string(bench.pick(texts))
    filled(data, [*data.items, wrong] if data.name == "List" else [wrong])
    return wrong


@ami_fault("ami-reserved/bad-value", having="Modulation", without="List_Tip")
def unknown_modulation(bench: AmiBench) -> Item:
    return _wrong_string(bench, "Modulation", ["PAM3", "nrz"])


@ami_fault("ami-reserved/bad-value", having="PAM4_Mapping", without="List_Tip")
def mapping_of_other_symbols(bench: AmiBench) -> Item:
    return _wrong_string(bench, "PAM4_Mapping", ["0112", "012", "1234"])


@ami_fault("ami-reserved/bad-value", having="Repeater_Type")
def unknown_repeater_type(bench: AmiBench) -> Item:
    return _wrong_string(bench, "Repeater_Type", ["Repeater", "redriver"])


@ami_fault("ami-reserved/missing", without=("Use_Init_Output", "Repeater_Type"))
def required_parameter_dropped(bench: AmiBench) -> Item:
    _set(bench, _INIT, True)
    bench.keep()
    bench.reserved.discard(bench.pick([_INIT, _GETWAVE]))
    return bench.reserved


@ami_fault("ami-reserved/version-not-first", since="5.1")
def version_last(bench: AmiBench) -> Item:
    version = bench.parameter("AMI_Version")
    bench.reserved.discard(version.name)
    return appended(bench.reserved, version)


def _without_getwave(bench: AmiBench) -> Item:
    _set(bench, _GETWAVE, True)
    bench.keep()
    return _set(bench, _GETWAVE, False)


@ami_fault("ami-reserved/getwave-needed")
def neither_impulse_nor_getwave(bench: AmiBench) -> Item:
    _set(bench, _INIT, False)
    return _without_getwave(bench)


@ami_fault("ami-reserved/getwave-needed", having="Use_Init_Output")
def impulse_not_used(bench: AmiBench) -> Item:
    _set(bench, _INIT, True)
    _set(bench, "Use_Init_Output", False)
    return _without_getwave(bench)


@ami_fault("ami-reserved/getwave-needed", having="Repeater_Type")
def retimer_without_getwave(bench: AmiBench) -> Item:
    _set(bench, _INIT, True)
    filled(bench.parameter("Repeater_Type").data, [string("Retimer")])
    return _without_getwave(bench)


@ami_fault("ami-reserved/mixed-directions", having="Tx_DCD", without=_WITH_COMPANIONS, since="6.1")
@ami_fault("ami-reserved/mixed-directions", having="Rx_DCD", without=_WITH_COMPANIONS, since="6.1")
def parameter_of_the_other_direction(bench: AmiBench) -> Item:
    return _added(bench, "Rx_DCD" if bench.reserved.get("Tx_DCD") else "Tx_DCD", _ZERO)


@ami_fault("ami-reserved/companion-missing", having="BCI_Protocol")
def protocol_incomplete(bench: AmiBench) -> Item:
    needed = ["BCI_ID", "BCI_State", "BCI_Message_Interval_UI", "BCI_Training_UI"]
    bench.reserved.discard(bench.pick(needed))
    return bench.parameter("BCI_Protocol")


# Tx_DCD shows the direction once Tx_V is gone.
@ami_fault("ami-reserved/companion-missing", having=("Tx_V", "Tx_DCD"))
def transmitter_without_its_voltage(bench: AmiBench) -> Item:
    bench.reserved.discard("Tx_V")
    return bench.parameter("Ts4file")


@ami_fault("ami-reserved/companion-missing", having="PAM4_UpperThreshold")
def pam4_threshold_dropped(bench: AmiBench) -> Item:
    bench.reserved.discard(bench.pick(["PAM4_UpperThreshold", "PAM4_LowerThreshold"]))
    return bench.parameter("Modulation")


def _left_alone(bench: AmiBench, name: str) -> Item:
    bench.reserved.discard(name)
    table = bench.vocabulary.table
    return next(
        e for e in bench.reserved.branches if table.get(e.name, {}).get("only_with") == name
    )


@ami_fault("ami-reserved/companion-alone", having="BCI_Protocol")
def protocol_dropped(bench: AmiBench) -> Item:
    return _left_alone(bench, "BCI_Protocol")


@ami_fault("ami-reserved/companion-alone", having="Tx_V")
@ami_fault("ami-reserved/companion-alone", having="Rx_R")
def touchstone_file_dropped(bench: AmiBench) -> Item:
    return _left_alone(bench, "Ts4file")


def _also_supporting(bench: AmiBench, path: str) -> Item:
    value = string(path)
    bench.parameter("Supporting_Files").data.items.append(leaf("", value))
    return value


@ami_fault("ami-reserved/bad-path", having="Supporting_Files")
def path_of_another_form(bench: AmiBench) -> Item:
    bench.attach("data/a.txt", "1 2 3\n")
    return _also_supporting(bench, bench.pick(["data/", "", ".", "data\\a.txt"]))


@ami_fault("ami-reserved/bad-path", having="Supporting_Files", since="7.0")
def path_with_dots(bench: AmiBench) -> Item:
    bench.attach("data/a.txt", "1 2 3\n")
    return _also_supporting(bench, bench.pick(["./data/a.txt", "data/../data/a.txt"]))


@ami_fault("ami-reserved/file-not-found", having="Supporting_Files")
def supporting_file_absent(bench: AmiBench) -> Item:
    return _also_supporting(bench, "none.txt")


def _other_touchstone_file(bench: AmiBench, name: str) -> Item:
    bench.attach("four.s4p", touchstone(bench.base.draw, 4))
    data, value = _added(bench, "Ts4file", strings("four.s4p")).data, string(name)
    bench.keep()
    filled(data, [value])
    return value


@ami_fault("ami-reserved/file-not-found", having="Ts4file")
def touchstone_file_absent(bench: AmiBench) -> Item:
    return _other_touchstone_file(bench, "none.s4p")


@ami_fault("ami-reserved/ts4file-ports", having="Ts4file")
def not_four_ports(bench: AmiBench) -> Item:
    ports = bench.pick([2, 3, 5])
    bench.attach(f"other.s{ports}p", touchstone(bench.base.draw, ports))
    return _other_touchstone_file(bench, f"other.s{ports}p")
