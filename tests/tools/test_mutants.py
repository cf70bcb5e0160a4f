"""The mutation run reports a survivor once the cases that catch it are taken away."""

import importlib
import json
from dataclasses import replace
from functools import cache
from pathlib import Path

import pytest
from click.testing import CliRunner

import ibis_corpus
from ibis_spec import Catalog, standard

TOOLS = Path(__file__).parents[2] / "tools"
PLAIN = "header/ibis-ver/7.0"
# A mutant, and a case that catches it by a finding, by its verdict or by a value.
KILLERS = {
    "rule:standard:rules.pin/duplicate:off": "component/pin/duplicate",
    "limit:standard:tables.ami-reserved-parameters.Rx_Noise.assumed:0 to 1": "ami/assumed/rx",
    "version:standard:keywords.Copyright.since:2.0 to 1.1": "header/text/copyright-in-1.1",
    "version:standard:keywords.Copyright.since:2.0 to 2.1": "header/text/copyright-in-2.0",
    "member:standard:limits.comment-characters.value.2.0:without %": "header/comment-char/percent",
    "member:1.1x:draft.requires:without bird4": "rollup/bundle/1.1x-ecl-from-vcc",
    "scale:standard:tables.scale-letters:p ten times": "thresholds/edges/cref-pair",
    (
        "member:interconnect-draft27:keywords.Interconnect Model Selector.aliases:"
        "without Begin Interconnect Model Selector"
    ): "draft27/errata/begin-selector",
}


@cache
def cases():
    return {case.id: case for case in ibis_corpus.load(large=False)}


@pytest.fixture
def module(monkeypatch):
    monkeypatch.syspath_prepend(TOOLS)
    return importlib.import_module


@pytest.fixture
def run(module, tmp_path_factory):
    out = tmp_path_factory.mktemp("out") / "fates.json"

    def run(ids, *arguments, **changes):
        chosen = {cases()[each] for id in ids for each in (id, cases()[id].twin) if each}
        folder = tmp_path_factory.mktemp("corpus")
        ibis_corpus.write(folder, [(replace(each, **changes), each.files()) for each in chosen])
        options = [f"--corpus={folder}", f"--out={out}"]
        result = CliRunner().invoke(module("run_mutants").main, [*arguments, *options])
        return result, json.loads(out.read_bytes()) if out.exists() else None

    return run


@pytest.mark.parametrize(("mutant", "killer"), KILLERS.items())
def test_a_mutant_survives_without_its_killer(run, mutant, killer):
    result, fates = run([PLAIN, killer], mutant)
    assert (result.exit_code, fates) == (0, {mutant: f"caught by {killer}"})
    result, fates = run([PLAIN], mutant)
    assert (result.exit_code, fates) == (1, {mutant: "survived"})
    assert f"SURVIVED {mutant}" in result.output


def test_a_case_that_the_checker_itself_fails_catches_nothing(run):
    mutant = "scale:standard:tables.scale-letters:p ten times"
    result, fates = run([PLAIN], mutant, values={"/ibis_ver": "wrong"})
    assert (result.exit_code, fates) == (1, {mutant: "survived"})
    assert f"the checker itself fails {PLAIN}" in result.output


def test_survivors_alone_can_be_run_again(run):
    run([PLAIN, "header/text/copyright-in-2.0"], "keywords.Copyright.since")
    result, _ = run([PLAIN], "keywords.Copyright.since", "--survivors", "--list")
    assert result.output == "version:standard:keywords.Copyright.since:2.0 to 1.1\n"


def test_a_selection_of_nothing_is_refused(run):
    result, _ = run([PLAIN], "no such thing")
    assert (result.exit_code, "no mutant has no such thing" in result.output) == (2, True)


@pytest.mark.parametrize(
    ("mutant", "criterion"),
    [
        ("version:standard:keywords.Pin Mapping.headings:1.1 to 2.0", "same-profile"),
        ("version:standard:keywords.Pin Mapping.rows.counts:4.1 to 4.0", "no-column"),
        ("version:standard:keywords.Pin Mapping.rows.counts:4.1 to 4.2", None),
        ("version:standard:rules.pin-list/headings.severity:1.1 to 2.0", "no-keyword"),
        ("version:standard:rules.model-spec/weak-both.since:5.1 to 5.0", "no-member"),
        ("version:standard:rules.model-spec/weak-both.since:5.1 to 6.0", None),
        ("member:standard:rules.iv-table/offset-clamp.keyword:without GND Clamp", "same-calls"),
        ("member:standard:rules.bandwidth/missing.keyword:without Resistance Matrix", None),
        ("version:standard:rules.merged-pins/duplicate.since:6.1 to 6.0", "no-subject"),
        ("version:standard:rules.merged-pins/duplicate.since:6.1 to 7.0", None),
    ],
)
def test_only_a_mutant_that_meets_a_criterion_is_left_out(module, sameness, mutant, criterion):
    (found,) = (
        each for each in module("mutants.making").mutants(standard()) if each.name == mutant
    )
    assert sameness.criterion(found) == criterion


@pytest.fixture(scope="module")
def sameness():
    with pytest.MonkeyPatch.context() as patch:
        patch.syspath_prepend(TOOLS)
        return importlib.import_module("mutants.sameness").Sameness(
            Catalog(standard().data, []), []
        )


def test_the_records_name_things_that_exist(module):
    names = {each.name for each in module("mutants.making").mutants(standard())}
    assert module("mutants.uncaught").UNCAUGHT.keys() - names == set()
    subjects = module("mutants.subjects")
    profiles = [standard().profile(version) for version in ("6.1", "7.0")]
    listed = {
        each for part in subjects.SUBJECTS.values() for some in part.values() for each in some
    }
    assert [each for each in listed if not any(subjects.has(p, each) for p in profiles)] == []
