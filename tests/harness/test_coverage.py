"""`rules --coverage` and the generated rule reference."""

import json
import re
import subprocess
import sys

import pytest

from harness.runner_support import invoke
from ibis_corpus import Case, Expected
from ibis_harness.check import ledger as coverage
from ibis_spec.ledger import Clause, Requirement, Section


def case(id, verdict="legal", **more):
    return Case(id, "", "", "a.ibs", "7.0", verdict, **more)


def test_counts_are_of_distinct_rules_and_cases():
    requirements = (
        Requirement("Short.", ("pin/too-long",)),
        Requirement("Short and unique.", ("pin/too-long", "pin/duplicate")),
        Requirement("Any order.", reason="permission", cases=("a/order/*",)),
    )
    cases = [
        case("a/name/five"),
        case("a/name/six", "illegal", errors=(Expected("pin/too-long"),), twin="a/name/five"),
        case("a/order/reversed"),
        case("a/other/unrelated"),
    ]
    section = Section("pins", "IBIS 7.0", "Pins", (Clause("[Pin]", ("Pin",), requirements),))
    data = coverage.coverage([section], cases)
    assert data["counts"] == {
        "clauses": 1,
        "requirements": 3,
        "carried": 2,
        "reasons": {"permission": 1},
        "rules": 2,
        "cases": 3,
    }
    text = "\n".join(coverage.text(data))
    assert "pin/too-long, pin/duplicate (2 cases)" in text
    assert re.search(r"total +1 +3 +2 +2 +3\n", text)
    assert "Unlisted rules: " in text


def test_the_command_prints_the_chosen_clauses():
    data = json.loads(invoke("rules", "--coverage", "[ibis ver]", "--format", "json").stdout)
    names = [clause["clause"] for each in data["sections"] for clause in each["clauses"]]
    assert "§4 [IBIS Ver]" in names
    assert all("[IBIS Ver]" in name for name in names)
    assert "ibis-ver/missing" in invoke("rules", "--coverage").stdout


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [(["[No Such]"], "no clause [No Such]"), (["--as-version", "3.2"], "every version")],
)
def test_a_wrong_call_names_the_cause(arguments, cause):
    result = invoke("rules", "--coverage", *arguments)
    assert result.exit_code == 2
    assert cause in result.stderr


def test_checking_does_not_load_the_ledger():
    code = "import sys, ibis_harness.cli.check; sys.exit('ibis_spec.ledger' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
