"""Reads the entries of a line: a port, a value, a file's name."""

import re

from ibis_refimpl.plugin import Document, Word, reference_fault, short

from .interfaces import Parameter, Port

_PORT = re.compile(
    r"""(?P<side>P(?:in|ad))
        (?: \.(?P<pin>.+)
          | (?P<own>[PN])
          | (?P<level>[HL])(?P<polarity>[PN])(?P<channel>V|[0-9]{1,9}) )""",
    re.VERBOSE | re.IGNORECASE | re.ASCII,
)
_PORT_NUMBER = re.compile(r"\+?0*+[1-9][0-9]{0,17}")
_MOUNTED = re.compile(r"[^.]++\..+")
_AMI = re.compile(r"(AMI)\(([^()]++)\)", re.IGNORECASE | re.ASCII)
_WORD = re.compile(r"[A-Za-z_]\w*+", re.ASCII)
_STRING = re.compile(r'"([^"]*+)"')


def check_spelling(document: Document, word: Word, spelling: str) -> None:
    if word.text != spelling:
        message = f"the proposal writes {short(word.text)} as {short(spelling)}"
        document.fault("syntax/letter-case", word, message)


def read_port(document: Document, number: Word, name: Word) -> Port | None:
    """None after a finding."""
    if not _PORT_NUMBER.fullmatch(number.text):
        message = f"the number of a Port is an integer from 1, not {short(number.text)}"
        document.word_fault("iss-package/bad-port-number", number, number.text, message)
        return None
    match = _PORT.fullmatch(name.text)
    is_mounted = document.kind == ".ebd" and name.text.lower().startswith("pad.")
    if match is None or (is_mounted and not _MOUNTED.fullmatch(match["pin"])):
        forms = "Pin.1, Pad.1, PinP, PadHNV or PinHP2"
        forms = "Pin.1 or Pad.U1.8" if document.kind == ".ebd" else forms
        message = f"{short(name.text)} is not a port such as {forms}"
        document.word_fault("iss-package/bad-port", name, name.text, message)
        return None
    side, pin, form = match["side"].lower(), match["pin"] or "", name.text[3:]
    check_spelling(document, name, side.title() + (form if pin else form.upper()))
    if match["level"] in ("L", "l"):
        message = f"the proposal has no form with L, and {name.text} is read as that with H"
        document.fault("iss-package/active-low-port", name, message)
    polarity = (match["own"] or match["polarity"] or "").upper()
    channel = (match["channel"] or "").upper()
    channel = str(int(channel)) if channel.isdigit() else channel
    index = int(number.text.lstrip("+0"))
    return Port(index, name.text, side, pin, polarity, channel, is_mounted, name.line, name.column)


def read_parameter(document: Document, name: Word, value: Word) -> Parameter:
    parameter = Parameter(*name)
    if match := _AMI.fullmatch(value.text):
        check_spelling(document, value._replace(text=match[1]), "AMI")
        return parameter._replace(ami=match[2])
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
