"""Keywords and sub-parameters of a later version, or of a draft that is not in use."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache

from ibis_generators.engine.faults.base import Base, Broken
from ibis_generators.engine.faults.declarations import Fault
from ibis_generators.engine.faults.general.sites import Site
from ibis_generators.engine.plan import Plan, plan_of
from ibis_generators.engine.recipes import Recipe, recipe_of
from ibis_generators.output.tree import Element, Entry, Node
from ibis_spec import Keyword, Profile, standard
from ibis_spec.versions import order


def faults(site: Site) -> Iterator[Fault]:
    profile = site.profile
    having = (site.request(),) if site.parent else ()
    for name, since in site.keyword.later_parameters.items():
        if since in standard().versions:
            yield site.fault(
                "parameter/too-new", "later", _parameter, site, name, since, place=(name,)
            )
    for keyword, source in () if profile.is_newer else _foreign().get(site.keyword.id, ()):
        is_draft = keyword.id not in standard().data["keywords"]
        is_later = order(source.version) > order(profile.version)
        if (is_draft or is_later) and not profile.named(keyword.name):
            donor = Site(plan_of(site.plan.features, source), site.kind, site.keyword.id, keyword)
            yield site.fault(
                "keyword/needs-draft" if is_draft else "keyword/too-new",
                "of-a-draft" if is_draft else "later",
                _keyword,
                site,
                donor,
                having=having,
                place=(keyword.id,),
                applies=lambda profile, donor=donor: _recipe(donor),
            )


@cache
def _foreign() -> dict[str, list[tuple[Keyword, Profile]]]:
    """By parent: each keyword, with the first version or the draft that has it."""
    catalog = standard()
    drafts = (each for each in catalog.drafts.values() if not each.ratified_in)
    profiles = [catalog.profile(each) for each in catalog.versions]
    profiles += [catalog.profile(each.applies_over, [each]) for each in drafts]
    seen: set[str] = set()
    found: dict[str, list[tuple[Keyword, Profile]]] = {}
    for profile in profiles:
        new = [each for each in profile.keywords.values() if each.name not in seen]
        seen.update(each.name for each in new)
        for keyword in () if profile.is_newer else new:
            parents = [each for each in keyword.parents if each != "*"] or profile.files
            for parent in parents:
                found.setdefault(parent, []).append((keyword, profile))
    return found


@cache
def _recipe_for(plan: Plan, request: str, kind: str) -> Recipe | None:
    return recipe_of(plan, [request], kind)


def _recipe(donor: Site) -> Recipe | None:
    return _recipe_for(donor.plan, donor.request(), donor.kind)


def _keyword(site: Site, donor: Site, base: Base) -> Broken:
    """It is taken from a file in which it is valid."""
    recipe = _recipe(donor)
    assert recipe
    build = recipe.start(base.draw, ())
    build.names, build.room = base.build.names, base.build.room
    build.names.only_plain = True
    build.file(donor.kind, "donor" + donor.kind).fill()
    new = next(each for each in build.parts if each.meets(recipe.requests[0])).frozen()
    parent = site.node(base)
    return base.changed(parent, _with_last(parent, new), at=new)


def _with_last(parent: Node, new: Node) -> Node:
    end = parent.child("End")
    return parent.swap(end, [new, end]) if end else replace(parent, content=(*parent.content, new))


def _parameter(site: Site, name: str, since: str, base: Base) -> Broken:
    later = standard().profile(since, site.profile.drafts).keywords[site.keyword.id]
    parameter, node = later.parameters[name], site.node(base)
    part = base.part(node.id, where=lambda each: each.mark is node.mark)
    used = parameter.line.fields[: max(min(parameter.line.counts), 1)]
    plain = (each._replace(refers_to=(), type=each.type.replace("file", "word")) for each in used)
    new = Entry(tuple(part.any_value(each, name) for each in plain), parameter.line, parameter)
    content: list[Element] = list(node.content)
    content.insert(len(node.parameters), new)
    return base.changed(node, replace(node, content=tuple(content)), at=new)
