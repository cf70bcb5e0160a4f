"""The values from which a parameter takes its own: the types of IBIS 7.0 section 10.3.4."""

from collections.abc import Sequence
from decimal import Decimal
from functools import cache

from ibis_generators.areas.ami.valid.tree import Atom, boolean, string
from ibis_generators.values.dice import Dice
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


@cache
def grid(type: str, first: str, step: str, length: int = _LENGTH) -> Pool:
    return [numeric(Decimal(first) + index * Decimal(step), type) for index in range(length)]


def strings(*texts: str) -> Pool:
    return [string(each) for each in texts]


def any_pool(dice: Dice, profile: Profile, type: str) -> Pool:
    """Values of a type, up to the ends of its range."""
    if type == "Boolean":
        return BOOLEANS
    if type == "String":
        return strings(*TEXTS)
    grids = list(_GRIDS.get(type, _GRIDS["Float"]))
    if type == "Integer":
        most = profile.limits["ami-integer"]
        grids += [(str(most - _LENGTH + 1), "1"), (str(-most - 1), "1")]
    return grid(type, *dice.pick(grids))
