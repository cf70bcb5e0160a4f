"""The readers and rules of the ISS Package proposal. draft.toml states each rule."""

from .derived import packages_of_a_pin, parameters_of_each_subcircuit
from .netlists import included_files_can_be_read, ports_are_the_terminals, subcircuits_are_defined
from .packages import (
    aggressors_have_a_victim,
    alternatives_differ,
    names_are_unique,
    package_is_in_a_section,
    ports_differ,
)
from .pins import (
    differential_package_is_on_a_pair,
    lead_has_both_sides,
    model_names_no_pins,
    only_a_model_has_polarities,
    pin_has_one_package,
    ports_name_pins,
)
from .reader import read_interfaces
from .uses import (
    ami_value_has_a_file,
    ami_value_is_defined,
    package_is_defined,
    packages_are_used,
    parameter_has_one_value,
    parameters_are_those_of_the_subcircuit,
)
from .wiring import pads_are_pins_of_parts, signal_pin_is_wired_in_one_way, signal_pins_are_wired

__all__ = [
    "aggressors_have_a_victim",
    "alternatives_differ",
    "ami_value_has_a_file",
    "ami_value_is_defined",
    "differential_package_is_on_a_pair",
    "included_files_can_be_read",
    "lead_has_both_sides",
    "model_names_no_pins",
    "names_are_unique",
    "only_a_model_has_polarities",
    "package_is_defined",
    "package_is_in_a_section",
    "packages_are_used",
    "packages_of_a_pin",
    "pads_are_pins_of_parts",
    "parameter_has_one_value",
    "parameters_are_those_of_the_subcircuit",
    "parameters_of_each_subcircuit",
    "pin_has_one_package",
    "ports_are_the_terminals",
    "ports_differ",
    "ports_name_pins",
    "read_interfaces",
    "signal_pin_is_wired_in_one_way",
    "signal_pins_are_wired",
    "subcircuits_are_defined",
]
