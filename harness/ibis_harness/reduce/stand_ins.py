"""Words and numbers to put in the place of others. They are drawn, so none can be worked back."""

import random
import re
import string
from collections import defaultdict
from collections.abc import Iterable

from ibis_harness.causes import words

_NOT_ASCII = re.compile("[\x80-\xff]+")
_POWERS = dict(zip("TGMkmunpf", (12, 9, 6, 3, -3, -6, -9, -12, -15), strict=True))
_FEWEST_DIGITS = 3


def in_order(numbers: Iterable[str], chance: random.Random) -> dict[str, str]:
    """Other numbers of the same decades and in the same order, which is what most rules ask."""
    decades: dict[int, dict[str, list[re.Match[str]]]] = defaultdict(lambda: defaultdict(list))
    for number in filter(None, map(words.NUMBER.fullmatch, numbers)):
        whole, _, fraction = number["digits"].partition(".")
        digits = (whole + fraction).lstrip("0")
        power = int(number["exponent"][1:20] if number["exponent"] else 0)
        decade = len(digits) - len(fraction) + power + _POWERS.get(number["unit"][:1], 0)
        decades[decade][digits.rstrip("0")].append(number)
    found: dict[str, str] = {}
    for by_digits in decades.values():
        lowest = 10 ** max(_FEWEST_DIGITS - 1, len(str(len(by_digits))))
        unused = [e for e in map(str, range(lowest, 10 * lowest)) if e.rstrip("0") not in by_digits]
        drawn = sorted(chance.sample(unused, len(by_digits)))
        for digits, new in zip(sorted(by_digits), drawn, strict=True):
            found |= {each[0]: _with_digits(each, new) for each in by_digits[digits]}
    return found


def of_size(number: re.Match[str], chance: random.Random) -> str:
    """Another number of the same decade and the same length."""
    length = len(number["digits"].replace(".", "").lstrip("0"))
    while True:
        digits = chance.choice("123456789") + "".join(chance.choices(string.digits, k=length - 1))
        if (new := _with_digits(number, digits)) != number[0]:
            return new


def _with_digits(number: re.Match[str], digits: str) -> str:
    old, supply = number["digits"], iter(digits)
    zeros = len(old) - len(old.lstrip("0."))
    new = old[:zeros] + "".join(e if e == "." else next(supply, "0") for e in old[zeros:])
    if rest := "".join(supply):
        new += rest if "." in new else f".{rest}"
    return number.string[: number.start("digits")] + new + number.string[number.end("digits") :]


def of_shape(text: str, chance: random.Random) -> str:
    """Other letters and digits, with the same letter case and punctuation."""

    def other(match: re.Match[str]) -> str:
        alphabet = string.digits if match[0].isdigit() else string.ascii_lowercase
        new = chance.choice(alphabet.replace(match[0].lower(), ""))
        return new.upper() if match[0].isupper() else new

    def foreign(match: re.Match[str]) -> str:
        is_utf8 = "\ufffd" not in match[0].encode("latin-1").decode(errors="replace")
        letter = "\xe9".encode().decode("latin-1") if is_utf8 else "\xe9"
        return letter * max(1, len(match[0]) // len(letter))

    return re.sub("[^\x00-\xff]", "x", _NOT_ASCII.sub(foreign, re.sub("[A-Za-z0-9]", other, text)))
