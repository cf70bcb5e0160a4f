"""The subcircuits that an IBIS-ISS file defines. For the Python of a draft."""

from ibis_refimpl.formats.iss import Library, Problem, ProblemKind, Subcircuit, read_library

__all__ = ["Library", "Problem", "ProblemKind", "Subcircuit", "read_library"]
