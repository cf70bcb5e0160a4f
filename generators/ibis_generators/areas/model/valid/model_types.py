"""The groups of Model_type: IBIS 7.0 section 6.1, Table 1."""

SERIES = ("Series", "Series_switch")
DIFFERENTIAL = ("Input_diff", "Output_diff", "I/O_diff", "3-state_diff")
ECL = ("Input_ECL", "Output_ECL", "I/O_ECL", "3-state_ECL")

SINKS = ("Open_drain", "I/O_open_drain", "Open_sink", "I/O_open_sink")
SOURCES = ("Open_source", "I/O_open_source")
PUSH_PULL = ("Output", "I/O", "3-state", "Output_ECL", "I/O_ECL", "3-state_ECL")
# Those that drive through I-V tables.
DRIVERS = (*PUSH_PULL, *SINKS, *SOURCES)
INPUTS = ("Input", "Input_ECL")
SINGLE_ENDED = (*INPUTS, *DRIVERS, "Terminator")
# Those that a pin may have.
BUFFERS = (*SINGLE_ENDED, *DIFFERENTIAL)
ALL = (*BUFFERS, *SERIES)

ANY_DRIVERS = (*DRIVERS, *DIFFERENTIAL[1:])
RECEIVERS = tuple(each for each in BUFFERS if each.startswith(("Input", "I/O")))
# Those that drive at some times and not at others.
SWITCHED = tuple(each for each in BUFFERS if each.startswith(("I/O", "3-state")))
# Those that may have a submodel in each mode but All.
BY_MODE = {"Driving": DRIVERS, "Non-Driving": (*SWITCHED, *INPUTS, "Terminator")}
# Those that can have a sub-parameter, a choice or a feature of a keyword under [Model].
BY_REQUEST = {
    ("External Model", "D_to_A", "D_switch"): ("Series_switch",),
    ("External Model", "D_to_A", "D_enable"): SWITCHED,
    ("External Model", "D_to_A", "D_drive"): ANY_DRIVERS,
    ("External Model", "converter polarity", ""): ANY_DRIVERS,
    ("External Model", "D_to_A", ""): (*ANY_DRIVERS, "Series_switch"),
    ("External Model", "A_to_D", ""): RECEIVERS,
    ("External Model", "Converter_Parameters", ""): (*ANY_DRIVERS, *RECEIVERS),
    ("Algorithmic Model", "Executable", ""): tuple(e for e in ALL if not e.startswith("I/O")),
    ("Algorithmic Model", "Executable_Rx", ""): tuple(e for e in ALL if e.startswith("I/O")),
    ("Algorithmic Model", "Executable_Tx", ""): tuple(e for e in ALL if e.startswith("I/O")),
    **{
        ("Model Spec", each, ""): RECEIVERS
        for each in ("Vinh", "Vinl", "Vinh+", "Vinh-", "Vinl+", "Vinl-", "Pulse_high", "Pulse_low")
    },
    # Any other type would need an [External Model] for it.
    ("Ramp", "", ""): DRIVERS,
}
