"""What can be generated under one profile: the spec data joined with the features."""

from collections.abc import Iterator
from functools import cached_property, lru_cache
from itertools import product

from ibis_generators.engine.features import LAST, Feature, Features, is_member
from ibis_generators.engine.members import Variant
from ibis_generators.output.tree import member_name
from ibis_spec import Check, Field, Keyword, Profile, Rule
from ibis_spec.versions import order

# A keyword's id, a sub-parameter or "", and a value or "". A feature's name stands as an id.
Target = tuple[str, str, str]


def is_function(rule: Rule) -> bool:
    """Whether a rule is written in Python, and can find fault with a file."""
    return bool(rule.keywords) and not rule.is_data and rule.severity != "note"


def blind_rules(profile: Profile) -> list[str]:
    """The rules that a user's drafts write in Python. Generated files may break them."""
    drafts = (each for each in profile.drafts if not each.built_in and (each.python or each.module))
    stated = (profile.stated.get(id) for each in drafts for id in each.data.get("rules", ()))
    return sorted({each.id for each in stated if each and is_function(each)})


def fields_of(keyword: Keyword) -> dict[str, Field]:
    """The fields of its argument and its rows, and the first of each sub-parameter."""
    lines = filter(None, [keyword.argument, keyword.rows and keyword.rows.line])
    fields = {field.name: field for line in lines for field in line.fields}
    return fields | {name: each.line.fields[0] for name, each in keyword.parameters.items()}


def _with_holders(profile: Profile, barred: frozenset[Target]) -> frozenset[Target]:
    """What is barred, and each keyword that would have to hold it."""
    holders: set[str] = set()
    for id, name, _ in barred:
        keyword = profile.keywords.get(id)
        if keyword and not name:
            holders.update(each for each in keyword.required if each in profile.keywords)
        elif keyword and (parameter := keyword.parameters.get(name)) and parameter.required:
            choices = parameter.line.fields[0].choices or [""]
            if (id, name, "") in barred or all((id, name, each) in barred for each in choices):
                holders.add(id)
    more = barred.union((each, "", "") for each in holders)
    return barred if more == barred else _with_holders(profile, more)


class Plan:
    """Get one from `plan_of`."""

    def __init__(self, features: Features, profile: Profile, barred: frozenset[Target]) -> None:
        self.features, self.profile = features, profile
        self.barred = _with_holders(profile, barred).union(features.in_doubt)
        self._menus: dict[str, Menu] = {}
        self.rules: dict[str, list[Rule]] = {}
        for rule in profile.stated.values():
            for id in rule.keywords:
                self.rules.setdefault(id, []).append(rule)
        self.provided = {id for each in features for id in each.provides}

    @cached_property
    def reserved_words(self) -> set[str]:
        """Those that a name must not be, in lower case."""
        keywords = self.profile.keywords.values()
        fields = (field for each in keywords for field in fields_of(each).items())
        return {
            e.lower() for name, field in fields for e in (name, *field.choices, *field.reserved)
        }

    def keyword(self, id: str) -> Keyword:
        return Keyword(id, id) if id in self.profile.files else self.profile.keywords[id]

    def menu(self, id: str) -> "Menu":
        if id not in self._menus:
            self._menus[id] = Menu(self, self.keyword(id))
        return self._menus[id]

    def has(self, id: str) -> bool:
        """Whether the profile has a keyword or a kind of file."""
        return id in self.profile.keywords or id in self.profile.files

    def is_feasible(self, id: str) -> bool:
        """Whether a keyword or a kind of file can be made, with all that is required under it."""
        menu = self.menu(id)
        required = [(name, menu.children[name].id) for name in menu.required if name[0] == "["]
        return bool(menu.variants) and all(
            (name in menu.features or (child in self.provided and id == ".ibs"))
            and self.is_feasible(child)
            for name, child in required
        )

    def allows(self, id: str, parameter: str = "", value: str = "") -> bool:
        """Whether a file may have something, and still be legal and what the user asked for."""
        keyword = self.profile.keywords.get(id)
        return (id, parameter, value) not in self.barred and not (keyword and keyword.unsupported)


@lru_cache(maxsize=256)
def plan_of(features: Features, profile: Profile, barred: frozenset[Target] = frozenset()) -> Plan:
    return Plan(features, profile, barred)


class Menu:
    """The members and other features that one keyword can be given."""

    def __init__(self, plan: Plan, keyword: Keyword) -> None:
        self._plan = plan
        self.keyword = keyword
        self.children = {member_name(each): each for each in plan.profile.children(keyword.id)}
        self._ids = ("*", keyword.id) if keyword.id in plan.profile.files else (keyword.id,)
        self._checks = [check for rule in plan.rules.get(keyword.id, ()) for check in rule.checks]
        demands = (each for id in self._ids for each in plan.features.demands.get(id, ()))
        self._checks += [each.check for each in demands if each.applies(plan.profile)]
        self._is_busy = False

    @cached_property
    def most(self) -> dict[str, int | None]:
        """How often each member may occur."""
        parameters = self.keyword.parameters.items()
        most: dict[str, int | None] = {name: each.max for name, each in self.children.items()}
        return most | {name: None if each.repeat else 1 for name, each in parameters}

    @cached_property
    def required(self) -> tuple[str, ...]:
        parameters = [name for name, each in self.keyword.parameters.items() if each.required]
        children = self.children.items()
        return (*parameters, *(name for name, each in children if {*each.required} & {*self._ids}))

    @cached_property
    def features(self) -> dict[str, Feature]:
        declared = self._plan.features.under
        registered = {each.name: each for id in self._ids for each in declared.get(id, ())}
        derived = (self._from_data(name) for name in self.most if name not in registered)
        features = [*registered.values(), *filter(None, derived)]
        return {each.name: each for each in features if self._is_possible(each)}

    @cached_property
    def stages(self) -> dict[int, list[str]]:
        """For each stage in turn, the features to choose from, each as often as its weight."""
        stages: dict[int, list[str]] = {}
        for each in sorted(self.features.values(), key=lambda each: each.stage):
            is_settled = any(each.name in variant.settings for variant in self.variants)
            is_there = each.name in self.required and self.most[each.name] == 1
            weight = 0 if is_settled or is_there else each.weight
            stages.setdefault(each.stage, []).extend([each.name] * weight)
        return stages

    @cached_property
    def variants(self) -> list[Variant]:
        """One for each way to set the deciding sub-parameters under which the rules can be kept."""
        self._is_busy = True
        features = self.features.values()
        needs = [Check(when=(each.name,), needs=tuple(each.needs)) for each in features]
        checks = [*self._checks, *(each for each in needs if each.needs)]
        options = dict(self._deciders())
        settings = (dict(zip(options, each, strict=True)) for each in product(*options.values()))
        variants = [Variant(each, features, checks, self.most, self.required) for each in settings]
        self._is_busy = False
        if not all(map(self._is_allowed, self.required)):
            return []
        return [each for each in variants if each.completed(()) is not None]

    def _deciders(self) -> Iterator[tuple[str, list[str | None]]]:
        conditions = [each.only_if for each in self.features.values()]
        conditions += [each for check in self._checks for each in (check.only_if, check.except_if)]
        for name, parameter in self.keyword.parameters.items():
            if named := [value for each in conditions for value in each.get(name, ())]:
                choices = parameter.line.fields[0].choices or dict.fromkeys(named)
                id = self.keyword.id
                values = [each for each in choices if self._plan.allows(id, name, each)]
                absent: list[str | None] = [] if parameter.required else [None]
                yield name, [*absent, *(values if self._plan.allows(id, name) else ())]

    def _from_data(self, name: str) -> Feature | None:
        """The feature of a member that no area knows, if the data says all that there is to it."""
        if not (keyword := self.children.get(name)):
            refers = any(each.refers_to for each in self.keyword.parameters[name].line.fields)
            return Feature(name, stage=LAST if refers else 0)
        if keyword.id in self._plan.provided or keyword.body not in (None, "text"):
            return None
        functions = {each.id for each in self._plan.rules.get(keyword.id, ()) if is_function(each)}
        if functions.difference(blind_rules(self._plan.profile)):
            return None
        menu = self._plan.menu(keyword.id)
        # A draft's keyword may stand under itself.
        if not menu._is_busy and not menu._is_complete():
            return None
        return Feature(name, stage=LAST, weight=0 if functions else 1)

    def _is_complete(self) -> bool:
        return any(
            all(name in each.features or name in each.settings for name in self.required)
            for each in self.variants
        )

    def _is_possible(self, feature: Feature) -> bool:
        plan = self._plan
        if order(plan.profile.version) < order(feature.since):
            return False
        if not all(each in self.most and self._is_allowed(each) for each in feature.needs):
            return False
        if not all(map(plan.allows, feature.provides)):
            return False
        if feature.name in self.most:
            return self._is_allowed(feature.name)
        has_purpose = not feature.provides or any(map(plan.has, feature.provides))
        return not is_member(feature.name) and has_purpose and plan.allows(feature.name)

    def _is_allowed(self, member: str) -> bool:
        if keyword := self.children.get(member):
            return self._plan.allows(keyword.id)
        return self._plan.allows(self.keyword.id, member)
