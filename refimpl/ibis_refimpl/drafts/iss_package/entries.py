"""Reads the entries of a line: a port, a value, a file's name."""

import re

from ibis_refimpl.drafts.iss_package.grammar import iss_ami_name, iss_port, iss_port_number
from ibis_refimpl.drafts.iss_package.interfaces import Parameter, Port
from ibis_refimpl.plugin import Document, Word, reference_fault, short
from ibis_refimpl.syntax.productions import grammar

_MOUNTED = re.compile(r"[^.]++\..+")
_WORD = re.compile(r"[A-Za-z_]\w*+", re.ASCII)
_STRING = re.compile(r'"([^"]*+)"')


def check_spelling(document: Document, word: Word, spelling: str) -> None:
    if word.text != spelling:
        message = f"the proposal writes {short(word.text)} as {short(spelling)}"
        document.fault("syntax/letter-case", word, message)


def read_port(document: Document, number: Word, name: Word) -> Port | None:
    """None after a finding."""
    g = grammar(document.profile)
    if not iss_port_number(g).takes(number.text):
        message = f"the number of a Port is an integer from 1, not {short(number.text)}"
        document.word_fault("iss-package/bad-port-number", number, number.text, message)
        return None
    side, form = name.text[:3].lower(), name.text[3:]
    pin = form[1:] if form[:1] == "." else ""
    is_mounted = document.kind == ".ebd" and name.text.lower().startswith("pad.")
    if not iss_port(g).takes(name.text) or (is_mounted and not _MOUNTED.fullmatch(pin)):
        forms = "Pin.1, Pad.1, PinP, PadHNV or PinHP2"
        forms = "Pin.1 or Pad.U1.8" if document.kind == ".ebd" else forms
        message = f"{short(name.text)} is not a port such as {forms}"
        document.word_fault("iss-package/bad-port", name, name.text, message)
        return None
    check_spelling(document, name, side.title() + (form if pin else form.upper()))
    if form[:1] in ("L", "l"):
        message = f"the proposal has no form with L, and {name.text} is read as that with H"
        document.fault("iss-package/active-low-port", name, message)
    polarity, channel = ("", "") if pin else (form[:2][-1:].upper(), form[2:].upper())
    channel = str(int(channel)) if channel.isdigit() else channel
    index = iss_port_number(g).read(number.text)
    return Port(index, name.text, side, pin, polarity, channel, is_mounted, name.line, name.column)


def read_parameter(document: Document, name: Word, value: Word) -> Parameter:
    parameter = Parameter(*name)
    if (ami := iss_ami_name(grammar(document.profile))).takes(value.text):
        check_spelling(document, value._replace(text=value.text[:3]), "AMI")
        return parameter._replace(ami=ami.read(value.text))
    if match := _STRING.fullmatch(value.text):
        return parameter._replace(value=match[1])
    if document.numerals.read(value.text) is not None:
        return parameter._replace(value=document.number(value.text, value, "iss-package/bad-value"))
    message = f"{short(name.text)} takes a number or AMI(name), not {short(value.text)}"
    if _WORD.fullmatch(value.text):
        document.fault("iss-package/word-value", value, message)
        return parameter._replace(value=value.text)
    document.word_fault("iss-package/bad-value", value, value.text, message)
    return parameter


def read_file_name(document: Document, name: Word) -> Word | None:
    """None after an error."""
    fault = reference_fault(name.text, document.profile)
    if fault and reference_fault(name.text.lower(), document.profile):
        document.fault(fault[0], name, fault[1])
        return None
    if fault:
        document.fault("iss-package/capital-in-file-name", name, fault[1])
    return name
