"""Settings for the properties of the generators, and the comparison with the checker."""

import tempfile

from hypothesis import HealthCheck, Phase, find, given, settings

import ibis_refimpl
from ibis_generators.output.expected import mismatches, stated
from ibis_generators.values.seeding import Seed, example_of

# The generators do not work out the effective values that these drafts add.
UNDERIVED = {"bird8.2", "bird9.3", "bird12.2", "bird13.2", "bird14", "bird15", "iss-package"}


def examples(count):
    """The only health check that is off is about time, which depends on the machine."""
    return settings(max_examples=count, deadline=None, suppress_health_check=[HealthCheck.too_slow])


def few(count):
    """Settings for `count` examples that are seeded in any profile."""
    return settings(examples(count), derandomize=True, database=None)


def for_all(strategy, holds, count):
    """Run a property. The first example of Hypothesis is always the simplest."""

    @examples(count)
    @given(strategy)
    def each(drawn):
        holds(drawn)

    each()


def sample(strategy, count, seed="", size=0.6):
    """Examples that no release of Hypothesis changes, for a test that needs some kind of them."""
    for index in range(count):
        yield example_of(strategy, Seed(f"{seed}/{index}", size))[0]


def read(example):
    """The checker's report on an example, and its dump."""
    with tempfile.TemporaryDirectory() as folder:
        document = ibis_refimpl.load(example.write(folder), example.drafts)
        return document.report(), document.dump()


def check(example):
    """Assert that an example is legal, gets no warning and has just the values that it says."""
    report, dump = read(example)
    assert not (found := [str(each) for each in (*report.errors, *report.warnings)]), found
    assert report.verdict == "legal"
    assert not (wrong := differences(example, dump)), wrong
    return dump


def first(strategy, condition=lambda example: True, tries=1000):
    """An example that meets a condition, as it was drawn."""
    return find(strategy, condition, settings=settings(few(tries), phases=[Phase.generate]))


def smallest(strategy, condition=lambda example: True, tries=2000):
    """An example that meets a condition, once it is shrunk."""
    return find(
        strategy, condition, settings=settings(few(tries), phases=[Phase.generate, Phase.shrink])
    )


def differences(example, dump):
    """Each value that is wrong by as little as a bit, is missing, or is surplus."""
    if UNDERIVED.isdisjoint(each.name for each in example.profile.drafts):
        return list(mismatches(example.whole_dump, dump, exact=True))
    return list(mismatches(stated(example.whole_dump), stated(dump), exact=True))
