"""What `having` and `without` name, and the way from the root of a file to it."""

import difflib
from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

from ibis_generators.engine.features import is_member
from ibis_generators.engine.members import Variant
from ibis_generators.engine.plan import Plan, Target, fields_of
from ibis_spec import IbisError


class Request(NamedTuple):
    text: str
    # The keyword that holds it, and the keywords that this must stand under.
    keyword: str
    above: tuple[str, ...]
    # A sub-parameter, a field or a feature; "" for the keyword itself.
    name: str
    value: str
    # The feature to make in each keyword on the way.
    steps: Mapping[str, str]

    def suits(self, id: str, variant: Variant) -> bool:
        """Whether a variant of a keyword on the way has what it takes."""
        step = self.steps.get(id)
        if step is not None and step in variant.settings:
            value = variant.settings[step]
            return value == self.value if self.value else value is not None
        return step is None or step in variant.features


def target_of(text: str, plan: Plan) -> Target | None:
    """What `Keyword`, `Keyword.name`, `Keyword.name=value` or a feature names in a profile."""
    text, profile = text.strip(), plan.profile
    is_feature = any(text == each.name for each in plan.features)
    if text in profile.files or (is_feature and not is_member(text)):
        return text, "", ""
    path, _, value = (each.strip() for each in text.partition("="))
    title, _, name = path.partition(".")
    title = title.strip("[]")
    keyword = profile.keywords.get(title) or next(iter(profile.named(title)), None)
    if not keyword or (value and not name):
        return None
    field = fields_of(keyword).get(name)
    if name and (not field or (value and value not in field.choices)):
        return None
    return keyword.id, name, value


def unknown(text: str, plan: Plan) -> IbisError:
    names = [each.name for each in plan.features if not is_member(each.name)]
    for id, keyword in plan.profile.keywords.items():
        names.append(id)
        for name, field in fields_of(keyword).items():
            names += [f"{id}.{name}", *(f"{id}.{name}={each}" for each in field.choices)]
    close = difflib.get_close_matches(text, names, 1)
    return IbisError(
        f"{text} is no keyword, sub-parameter, column, choice or feature of the chosen versions",
        hint=f"did you mean {close[0]}?" if close else "write Ramp, Ramp.R_load or Pin.r_pin",
    )


def request_for(text: str, plan: Plan, kind: str) -> Request | None:
    """The request, if a file of this kind can be given it. `A > B` is B somewhere under A."""
    targets = [target_of(each, plan) for each in text.split(">")]
    *above, (id, name, value) = [each or ("", "", "") for each in targets]
    if None in targets or not plan.allows(id, name, value):
        return None
    ids = tuple(each[0] for each in above)
    for keyword, steps in _routes(plan, kind):
        if not all(each in steps for each in ids):
            continue
        if plan.has(id):
            last = {id: name} if name in plan.keyword(id).parameters else {}
            request = Request(text, id, ids, name, value, steps | last) if keyword == id else None
        else:
            request = Request(text, keyword, ids, id, "", steps | {keyword: id})
        if request and _is_open(plan, request, keyword):
            return request
    return None


@lru_cache(maxsize=512)
def _routes(plan: Plan, kind: str) -> list[tuple[str, dict[str, str]]]:
    """Each way to a keyword, the shorter first."""
    routes: list[tuple[str, dict[str, str]]] = [(kind, {})]
    for id, steps in routes:
        menu = plan.menu(id)
        for name, feature in menu.features.items():
            child = menu.children.get(name)
            onward = [*([child.id] if child else []), *filter(plan.has, feature.provides)]
            way = steps | {id: name}
            if onward and _is_open(plan, Request("", "", (), "", "", way), id):
                routes += [(each, way) for each in onward if each not in way]
    return routes


def _is_open(plan: Plan, request: Request, id: str) -> bool:
    step = request.steps.get(id)
    return step is None or any(
        request.suits(id, each)
        and (step in each.settings or each.completed(each.adding((), step)) is not None)
        for each in plan.menu(id).variants
    )
