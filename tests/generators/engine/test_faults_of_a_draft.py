"""A user's draft gets single faults from its data alone."""

import pytest

from generators.fault_support import exercise
from ibis_generators import breakable_rules, faulty_files
from ibis_spec import standard

pytestmark = pytest.mark.slow

MANIFEST = """
schema_version = 1

[draft]
name = "heat"
title = "Heat paths"
applies_over = "7.0"
summary = "Thermal data for a component."

[keywords.Model.parameters.Junction_limit]
type = "number"
equals = true
maximum = 200

[keywords."Heat Sink"]
parents = ["Component"]
repeat = true
max = 2
end = "End Heat Sink"
argument = { type = "word", max_length = 12, unique = true }

[keywords."Heat Sink".parameters]
Cooling = { type = "choice", choices = ["Still", "Fan"], required = true }
Theta = { type = "corners", above = 0, required = true }
Airflow = { type = "number", equals = true, minimum = 0.5, maximum = 10 }
Fins = { type = "integer", minimum = 1, max_length = 3 }
Fin_gap = { type = "number" }
Screw = { type = "word", repeat = true, unique = true }
Glue = { type = "word" }
Sensor = { type = "word", refers_to = ["Model.name"] }

[keywords."Hot Pins"]
parents = ["Heat Sink"]
required = true
headings = ["share", "note"]

[keywords."Hot Pins".rows]
min = 2
max = 4
counts = [2, 3]
fields.pin = { type = "word", refers_to = ["Pin.pin"], unique = true }
fields.share = { type = "number", minimum = 0, maximum = 1 }
fields.note = { type = "word", max_length = 8 }

[keywords."Heat Curve"]
parents = ["Heat Sink"]
rows = { table = true, min = 3, max = 6 }

[rules."heat-sink/fan-without-airflow"]
keyword = "Heat Sink"
statement = "A fan has an airflow."
only_if = { Cooling = ["Fan"] }
needs = ["Airflow"]

[rules."heat-sink/airflow-in-still-air"]
keyword = "Heat Sink"
statement = "Only a fan has an airflow."
except_if = { Cooling = ["Fan"] }
forbids = ["Airflow"]

[rules."heat-sink/gap-without-fins"]
keyword = "Heat Sink"
statement = "A gap is between fins."
when = ["Fin_gap"]
needs = ["Fins"]

[rules."heat-sink/fixings"]
keyword = "Heat Sink"
statement = "A sink has one to three fixings."
count = { of = ["Screw", "Glue"], min = 1, max = 3 }

[rules."heat-sink/curve-too-early"]
keyword = "Heat Sink"
statement = "The curve comes after the pins."
order = [["[Hot Pins]"], ["[Heat Curve]"]]
"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    path = tmp_path_factory.mktemp("heat")
    (path / "draft.toml").write_text(MANIFEST, encoding="utf-8")
    return path


def test_each_rule_of_the_draft_has_a_fault_that_gives_it(folder):
    rules = standard().rules_of(standard().draft(folder))
    faults = breakable_rules(drafts=folder)
    assert len(rules) > 30
    reported = set()
    for rule in rules:
        for name in faults.get(rule, ()):
            reported |= exercise(faulty_files(drafts=folder, rule=rule, name=name), 3)
    assert reported == set(rules)
