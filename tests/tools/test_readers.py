import pytest
from click.testing import CliRunner

import run_readers
from harness.certify.support import few_cases
from readers.mistakes import mutants

BY_NAME = {each.name: each for each in mutants()}
CORNERS = {"typ": 1.234567, "min": None, "max": 0.0}
DUMP = {"models": [{"name": "a", "c_comp": CORNERS, "vinl": 0.8}, {"name": "b"}, {"name": "c"}]}


@pytest.mark.parametrize(
    ("name", "index", "key", "read"),
    [
        ("drop /models/*/c_comp/max", 0, "c_comp", {"typ": 1.234567, "min": None}),
        ("lose-precision /models/*/c_comp/typ", 0, "c_comp", CORNERS | {"typ": 1.2346}),
        ("na-as-zero /models/*/c_comp/min", 0, "c_comp", CORNERS | {"min": 0}),
        ("swap-with-next /models/*/c_comp/min", 0, "c_comp", CORNERS | {"min": 0, "max": None}),
        ("carry-over /models/*/vinl", 2, "vinl", 0.8),
        ("swap-items /models", 0, "name", "c"),
    ],
)
def test_a_mutant_makes_its_one_mistake(name, index, key, read):
    before = repr(DUMP)
    assert BY_NAME[name].read(DUMP)["models"][index][key] == read
    assert repr(DUMP) == before


def test_a_few_small_cases_catch_some_mutants_and_not_others():
    trial = run_readers.Trial(few_cases())
    assert trial.catches(BY_NAME["rescale /models/*/ramp/dv_dt_r/typ/dt"])
    assert not trial.catches(BY_NAME["after-nth /components/*/pins"])


@pytest.mark.slow
def test_no_mutant_reader_conforms():
    ran = CliRunner().invoke(run_readers.main, catch_exceptions=False)
    assert ran.exit_code == 0, ran.output
    assert int(ran.output.splitlines()[-1].split()[1]) > 4000
