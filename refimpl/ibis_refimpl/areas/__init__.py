"""The views, productions and rules of each area of the standard."""

from ibis_refimpl.engine.registry import Modules

# For each area: its modules, and the keywords or kinds of file without which they have nothing
# to check. A module is imported when the first of those is met. None is always.
_AREAS: list[tuple[str, str, tuple[str, ...]]] = [
    ("header", "rules", ()),
    ("component", "views pins pin_mapping", (".ibs",)),
    ("model", "views models iv_tables waveforms load_line thresholds series", (".ibs",)),
    ("model", "submodels", ("Submodel", "Add Submodel")),
    ("model", "golden_waveforms", ("Test Data", "Test Load")),
    (
        "package",
        "views package_models pin_numbers merged_pins matrix_rows matrices passivity",
        ("Package Model", "Alternate Package Models", "Define Package Model"),
    ),
    ("board", "views path_steps paths pins designators", ("Begin Board Description",)),
    ("ami", "views rules.algorithmic_model rules.repeaters", ("Algorithmic Model", "Repeater Pin")),
    ("ami", "rules.file rules.parameters rules.reserved rules.supporting", (".ami",)),
    ("external", "views circuit_calls", (".ibs",)),
    (
        "external",
        "converters corners levels parameters pins ports",
        ("External Model", "External Circuit", "Circuit Call"),
    ),
    (
        "interconnect",
        "views labels ratified groups",
        ("Bus Label", "Die Supply Pads", "Interconnect Model Group", "Interconnect Model Set"),
    ),
    ("emi", "views rules", ("Begin EMI Component", "Begin EMI Model")),
    ("lpb", "reader checks", (".xml",)),
]

MODULES = Modules(
    {f"{__name__}.{area}.{name}": ids for area, names, ids in _AREAS for name in names.split()}
)
registry = MODULES.registry
