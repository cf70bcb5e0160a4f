"""The text of an XML file (XML 1.0 §4.3.3, Appendix F). Expat cannot decode Shift_JIS itself."""

import codecs
import re
from contextlib import suppress

_STARTS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (b"<\0", "utf-16-le"),
    (b"\0<", "utf-16-be"),
)
_DECLARATION = re.compile(r"""<\?xml\s[^>]*?\bencoding\s*=\s*["']([A-Za-z][\w.-]{0,40})["']""")
# Japanese tools write Windows' superset under each of these names.
_SHIFT_JIS = re.compile(r"(x-|cs)?(shift[-_]?jis|sjis|windows-?31j)", re.IGNORECASE)
# Python also has codecs that are no character sets, such as punycode and zlib.
_CHARACTER_SETS = re.compile(r"utf-[813]|ascii|iso|cp|shift_jis|euc|gb|big5|koi8|mac")
_LINE_END = re.compile(r"\r\n?|\n")
_HEAD = 1024


class WrongEncoding(Exception):
    def __init__(self, message: str, line: int = 1, column: int = 1) -> None:
        super().__init__(message)
        self.line, self.column = line, column


class UnknownEncoding(Exception):
    """Its argument is the declared name."""


def decode(data: bytes) -> str:
    marked = _marked(data)
    declaration = _DECLARATION.match(glance(data[:_HEAD]))
    name = declaration[1] if declaration else ""
    declared = _codec(name)
    if marked and declared and _family(marked) != _family(declared):
        raise WrongEncoding(f"the file starts as {_family(marked)}, but declares {name}")
    if not marked and declared and _family(declared) in ("UTF-16", "UTF-32"):
        raise WrongEncoding(f"the file declares {name}, but has one byte to a character")
    if name and not (marked or declared):
        raise UnknownEncoding(name)
    codec = marked or declared or "utf-8"
    try:
        return data.decode(codec)
    except UnicodeDecodeError as error:
        *above, line = _LINE_END.split(error.object[: error.start].decode(codec, "replace"))
        message = f"the byte 0x{error.object[error.start]:02X} is not {name or _family(codec)}"
        advice = 'declare the real encoding, as in <?xml version="1.0" encoding="Shift_JIS"?>'
        raise WrongEncoding(f"{message}; {advice}", len(above) + 1, len(line) + 1) from None


def glance(data: bytes) -> str:
    """Text whose markup is right, whatever the other characters are. It never raises."""
    return data.decode(_marked(data) or "latin-1", "replace")


def _marked(data: bytes) -> str | None:
    return next((codec for start, codec in _STARTS if data.startswith(start)), None)


def _codec(name: str) -> str | None:
    if _SHIFT_JIS.fullmatch(name):
        return "cp932"
    with suppress(LookupError):
        if _CHARACTER_SETS.match(codec := codecs.lookup(name).name):
            return codec
    return None


def _family(codec: str) -> str:
    """UTF-16 for utf-16-le."""
    return "-".join(codec.upper().split("-")[:2])
