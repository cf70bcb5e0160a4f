"""LPB C-Format files. The package `lpb` is imported only when there is one."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from ibis_refimpl.model.document import Document, Fault, Node
from ibis_refimpl.model.functions import file_reader, rule

if TYPE_CHECKING:
    from ibis_refimpl.areas.lpb.design import Design


@file_reader("lpb")
def read_design(document: Document, data: bytes) -> "Design":
    from ibis_refimpl.areas.lpb.reader import read

    return read(document, data)


@rule(
    "lpb/undefined-component",
    "lpb/no-pin-data",
    "lpb/pin-data-all-na",
    "lpb/no-package-model",
    "lpb/undefined-interconnect",
    "lpb/interconnect-not-a-model",
    "lpb/interconnect-not-listed",
    "lpb/interconnect-ambiguous",
)
def ports_choose_what_is_there(root: Node) -> Iterator[Fault]:
    from ibis_refimpl.areas.lpb.checks import faults

    return faults(root)
