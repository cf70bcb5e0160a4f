"""The values from which a parameter takes its own: the types of IBIS 7.0 section 10.3.4."""

from collections.abc import Sequence
from decimal import Decimal
from functools import lru_cache

from hypothesis import strategies as st

from ibis_generators.areas.ami.valid.tree import Atom, boolean, string
from ibis_generators.values.drawing import Draw
from ibis_generators.values.names import texts
from ibis_generators.values.quantities import DIGITS, MOST_EXPONENT
from ibis_spec import Profile

# The first is the simplest. Numbers rise in even steps.
Pool = Sequence[Atom]

BOOLEANS = (boolean(True), boolean(False))
TEXTS = ("x", "two words", "", "(Usage In)", "5)", "True", "1.5", "a\\b 'c' #;", "tab\there")
_LENGTH = 9
# The first value and the step of each pool.
_GRIDS = {
    "Float": (("0", "1"), ("-0.5", "0.125"), ("1e-12", "0.5e-12"), ("-9.4e9", "2.5e9")),
    "Integer": (("0", "1"), ("-4", "3"), ("1000", "1000")),
    "Tap": (("0", "0.1"), ("-0.4", "0.05")),
    "UI": (("0", "0.05"), ("1", "1")),
}


def numeric(amount: Decimal, type: str) -> Atom:
    if type == "Integer":
        return Atom(str(int(amount)), int(amount))
    amount = amount.normalize() or Decimal(0)
    return Atom(f"{amount:f}" if -4 < amount.adjusted() < 5 else f"{amount:e}", float(amount))


@lru_cache(maxsize=256)
def grid(type: str, first: str, step: str, length: int = _LENGTH) -> Pool:
    return [numeric(Decimal(first) + index * Decimal(step), type) for index in range(length)]


def strings(*texts: str) -> Pool:
    return [string(each) for each in texts]


def any_pool(draw: Draw, profile: Profile, type: str) -> Pool:
    """Values of a type, up to the ends of its range."""
    if type == "Boolean":
        return BOOLEANS
    if type == "String":
        return strings(*TEXTS, draw(texts(40)).replace('"', "'"))
    grids = list(_GRIDS.get(type, _GRIDS["Float"]))
    if type == "Integer":
        most = profile.limits["ami-integer"]
        grids += [(str(most - _LENGTH + 1), "1"), (str(-most - 1), "1")]
    if type in ("Float", "Integer") and draw(st.booleans()):
        return grid(type, *map(str, draw(_any_grid(type, profile.limits["ami-integer"]))))
    return grid(type, *draw.choice(grids))


@st.composite
def _any_grid(draw: st.DrawFn, type: str, most: int) -> tuple[Decimal, Decimal]:
    """A first value and a step, which is large enough for a double to tell the values apart."""
    power = 0
    if type == "Float":
        digits = draw(DIGITS)
        most, power = 10**digits - 1, draw(st.integers(-MOST_EXPONENT, MOST_EXPONENT - digits))
    step = draw(st.integers(most // 1000 + 1, most // _LENGTH))
    first = draw(st.integers(-most, most - step * _LENGTH))
    return Decimal(first).scaleb(power), Decimal(step).scaleb(power)
