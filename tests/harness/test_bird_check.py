import pytest

import ibis_corpus
from harness.bird_support import FILE, WEIGHT, bird_json, write_draft
from harness.runner_support import invoke
from ibis_corpus import Case, Expected
from ibis_harness.bird.clashes import clashes
from ibis_spec import standard

KEYWORD = '[keywords.Heat]\nparents = ["Component"]\n'
RULE = '[rules."weight/sum"]\nkeyword = "Pin Weight"\nstatement = "S."\n'
ROWS = 'for_each = "row in self"\n'
PYTHON = (
    "from ibis_refimpl.plugin import Fault, effective, rule\n"
    '@rule("weight/sum")\n'
    "def total(node):\n"
    "    {}\n"
)


def check(folder, *more):
    return bird_json("check", folder, "--count", 0, *more)


def test_the_list_counts_what_each_draft_holds(tmp_path):
    folder = write_draft(tmp_path, cases__a_ibs="[Pin Weight]\nA1 1\n")
    drafts = {each["name"]: each for each in bird_json("list", folder)[1]["drafts"]}
    assert set(drafts) == {*standard().drafts, "weight"}
    assert [drafts["weight"][key] for key in ("rules", "cases", "errata")] == [6, 1, 0]
    assert drafts["pdn"]["cases"] == sum("pdn" in each.drafts for each in ibis_corpus.load())
    assert (drafts["bird11.2"]["rules"], drafts["bird11.2"]["applies_over"]) == (1, "1.1")
    assert list(drafts).index("bird2.2") < list(drafts).index("bird10.1")


def test_a_new_draft_passes_and_is_never_overwritten(tmp_path):
    folder = tmp_path / "birds" / "My BIRD"
    assert invoke("bird", "new", folder).exit_code == 0
    code, review = bird_json("check", folder, "--count", 2)
    assert (code, review["draft"], len(review["cases"])) == (0, "my-bird", 2)
    assert all(each["legal"] for each in review["satisfied"]) and review["satisfied"]
    assert invoke("check", folder / "cases" / "legal.ibs", "--draft", folder).exit_code == 0
    shown = invoke("rules", "heat-limit/peak-time-missing", "--draft", folder).stdout
    assert "cases/illegal.ibs" in shown
    (folder / "draft.toml").write_text("mine")
    assert invoke("bird", "new", folder).exit_code == 2
    assert (folder / "draft.toml").read_text() == "mine"


@pytest.mark.parametrize("name", ["pdn", "---"])
def test_a_name_that_cannot_be_used_writes_nothing(tmp_path, name):
    assert invoke("bird", "new", tmp_path / name).exit_code == 2
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("body", "line", "said"),
    [
        (KEYWORD + "requird = true", 9, "did you mean required?"),
        (KEYWORD + 'argument = { type = "numbr" }', 9, "did you mean number?"),
        (KEYWORD + "end = \u201cEnd Heat\u201d", 9, "typographic quote"),
        (KEYWORD + "repeat = True", 9, "lower case"),
        (KEYWORD + 'argument = { type = "number", above = 1p }', 9, "1e-12"),
        (KEYWORD + 'argument = { type = "number", above = "1p" }', 9, "no limit 1p"),
        (KEYWORD + "argument = { above = 0 }", 9, 'type = "number"'),
        (KEYWORD + 'argument = { type = "number", above = 1, maximum = 1 }', 9, "no number"),
        (KEYWORD + 'argument = { type = "choice" }', 9, "needs choices"),
        (KEYWORD + 'argument = { refers_to = ["Pin.pn"] }', 9, "did you mean pin?"),
        (KEYWORD + 'argument = { refers_to = ["Modle.name"] }', 9, "did you mean Model?"),
        (KEYWORD + 'required = ["Model"]', 9, "no parent Model"),
        (KEYWORD + 'end = "[End Heat]"', 9, "without its brackets"),
        (KEYWORD + 'key = "pins"', 7, "both pins in dump"),
        (KEYWORD + 'body = "heat"', 9, "no reader"),
        ("[keywords.Pin Weight]", 7, "needs quotes"),
        ('[keywords.Heat]\nparents = ["component"]', 8, "did you mean Component?"),
        ('[keywords.Heat]\nparents = ["Heat"]', 8, "no chain of parents"),
        ('[keywords."Model Spek"]\nrepeat = true', 7, "did you mean Model Spec?"),
        ("[keywords.Rmp]\nremove = true", 7, "did you mean Ramp?"),
        ("[keywords.Ramp.parameters.R_lod]\nremove = true", 7, "did you mean R_load?"),
        ('[keywords.Diff_pin]\nparents = ["Component"]', 7, "spelling of [Diff Pin]"),
        ('[keywords.Pin]\nparents = ["Component"]\nrepeat = true', 7, "replace = true"),
        ('[rules."pin/to-long"]\nseverity = "warning"', 7, "did you mean pin/too-long?"),
        ("[limits.line-lenght]\nstatement = 'S'", 7, "did you mean line-length?"),
        (WEIGHT + RULE, 11, "nothing checks the rule"),
        (WEIGHT + RULE + 'require = "size(self) >= 0"', 14, "require is always true"),
        (WEIGHT + RULE + 'require = "size(self) < 0"', 14, "require is never true"),
        (WEIGHT + RULE + ROWS + 'require = "row.weight > 0"', 15, "can never fire"),
        (WEIGHT + RULE + ROWS + 'require = "row.wieght > 1"', 15, "did you mean weight?"),
        (WEIGHT + RULE + ROWS + "needs = []", 14, "no effect without require"),
        (KEYWORD + "argument = { unique = true }", 9, "unique can never fire"),
        (KEYWORD + 'since = "8.0"\nuntil = "7.0"\nrepeat = true', 10, "before 8.0"),
        ("[tables.ami-reserved-parameters.DC]\nusages = []", 7, "DC needs first_ami_version"),
        ("[tables.ami-reserved-parameters.Tx_DCD]\ntypes = ['Flaot']", 8, "did you mean Float?"),
        ("[tables.ami-langauge]\nusages = []", 7, "did you mean ami-language?"),
        ("[keywords.Ramp.parameters.r_load]\nequals = true", 7, "another spelling of R_load"),
        (RULE.replace("Pin Weight", "Model") + 'needs = ["Ramp"]', 10, "did you mean [Ramp]?"),
        ('[rules."a/b"]\nstatement = "S"\nneeds = ["Vinl"]', 7, "needs a keyword"),
        ('[[errata]]\nid="a"\nwhere="w"\nreadings=["r"]\nruling="r"\ncases=["x"]', 12, "no case x"),
    ],
)
def test_each_mistake_has_its_line_and_advice(tmp_path, body, line, said):
    code, review = check(write_draft(tmp_path, body))
    assert code == 1
    assert [(each["line"], said in each["message"]) for each in review["remarks"]] == [(line, True)]


def test_every_command_refuses_a_reference_to_nothing(tmp_path):
    folder = write_draft(tmp_path, WEIGHT.replace("Pin.pin", "Pin.pn"))
    (tmp_path / "chip.ibs").write_text(FILE.format(""))
    result = invoke("check", tmp_path / "chip.ibs", "--draft", folder)
    assert result.exit_code == 2 and "draft.toml:9: [Pin] has no field pn" in result.stderr
    assert "did you mean bird11.2?" in invoke("bird", "check", "BIRD11.1").stderr


@pytest.mark.parametrize("draft", standard().drafts.values(), ids=repr)
def test_the_built_in_drafts_have_no_mistake_or_clash(draft):
    standard().vet(draft)
    assert [each for each in clashes(draft, ()) if each.severity == "error"] == []


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_files_saved_on_windows_are_read(tmp_path, encoding):
    case = "[Pin Weight]\nA1 0 | expect error pin-weight/out-of-range\n"
    folder = write_draft(tmp_path, cases__a_ibs=case)
    for path in (folder / "draft.toml", folder / "cases" / "a.ibs"):
        path.write_bytes(path.read_text().replace("\n", "\r\n").encode(encoding))
    code, review = check(folder)
    assert (code, review["cases"]) == (0, [{"id": "cases/a.ibs", "faults": []}])


def test_a_clash_is_an_error_only_between_drafts_that_apply_together(tmp_path):
    limit = "[limits.line-length]\nvalue = {}\n"
    one = write_draft(tmp_path, limit.format(90) + KEYWORD.replace("Heat", '"PDN Domain"'), "one")
    code, review = check(one)
    assert (code, [each["severity"] for each in review["remarks"]]) == (0, ["warning"])
    assert "the draft pdn defines [PDN Domain] too" in review["remarks"][0]["message"]
    code, review = check(one, "--draft", write_draft(tmp_path, limit.format(99), "two"))
    assert (code, review["remarks"][0]["line"]) == (1, 8)


def test_cases_are_held_to_their_marks(tmp_path):
    value = "[Pin Weight]\nA1 2k | expect value /components/0/pin_weight/0/weight = {}\n"
    folder = write_draft(
        tmp_path,
        cases__good_ibs=FILE.format(value.format(2000)),
        cases__value_ibs=FILE.format(value.format(2)),
        cases__unmarked_ibs="[Pin Weight]\nA1 x\n",
        cases__marked_ibs="[Pin Weight]\nA1 1\nA1 2 | expect error pin-weight/duplicate\n",
        cases__blind_ibs="[Pin Weight]\nA1 1 | expect error pin-weight/undefined-pin\n",
    )
    code, review = check(folder)
    faults = {each["id"][6:-4]: " ".join(each["faults"]) for each in review["cases"]}
    assert code == 1 and faults["good"] == faults["marked"] == ""
    assert "is 2000.0, not 2" in faults["value"]
    assert "unexpected error pin-weight/bad-number at unmarked.ibs:2" in faults["unmarked"]
    assert "pin-weight/undefined-pin needs [Pin]" in faults["blind"]
    assert "pin-weight/duplicate" not in review["untested"]
    assert "pin-weight/undefined-pin" in review["untested"]


def test_cases_in_the_corpus_format_run_too(tmp_path):
    folder = write_draft(tmp_path)
    wrong = (Expected("pin/none", 10),)
    case = Case("a/b/c", "S", "C", "chip.ibs", "7.0", "legal", ("weight",), warnings=wrong)
    files = {"chip.ibs": FILE.format("[Pin Weight]\nA1 1\n").encode()}
    ibis_corpus.write(folder / "cases", [(case, files)])
    assert check(folder)[1]["cases"][0]["faults"] == ["missing warning pin/none at chip.ibs:10"]


def test_a_wrong_mark_has_its_line(tmp_path):
    folder = write_draft(
        tmp_path, cases__a_ibs="[Pin Weight]\nA1 0 | expect error pin-weight/range"
    )
    assert "did you mean pin-weight/out-of-range?" in check(folder)[1]["remarks"][0]["message"]
    (folder / "cases" / "a.ibs").write_text("[Pin Weight]\nA1 0 | expect trouble")
    assert "a.ibs:2:" in invoke("bird", "check", folder).stderr


def test_strict_fails_on_a_rule_without_a_case(tmp_path):
    folder = write_draft(tmp_path)
    assert (check(folder)[0], check(folder, "--strict")[0]) == (0, 1)


def test_a_draft_that_cannot_be_satisfied_fails(tmp_path):
    body = KEYWORD + 'parameters.A = { type = "number", required = true }\n'
    body += '[rules."heat/no-a"]\nkeyword = "Heat"\nstatement = "S."\nforbids = ["A"]\n'
    result = invoke("bird", "check", write_draft(tmp_path, body), "--count", 2)
    assert result.exit_code == 1 and "no [Heat] can be legal" in result.stdout


def test_a_legal_case_shows_what_the_generator_cannot_hit(tmp_path):
    test = 'yield from [Fault(node, "no")] if [r["weight"] for r in node.rows] != [77.125] else []'
    folder = write_draft(tmp_path, WEIGHT + RULE, head='python = "r.py"', r_py=PYTHON.format(test))
    code, review = bird_json("check", folder, "--count", 2)
    assert (code, review["satisfied"][0]["obstacle"]) == (1, "weight/sum")
    (folder / "cases").mkdir()
    (folder / "cases" / "a.ibs").write_text(FILE.format("[Pin Weight]\nA1 77.125\n"))
    code, review = bird_json("check", folder, "--count", 2)
    assert (code, review["satisfied"][0]["case"]) == (0, "cases/a.ibs")


@pytest.mark.parametrize(
    ("code", "said"),
    [
        ("yield 1 / 0", "r.py:4: ZeroDivisionError"),
        ("yield (", "r.py:4: SyntaxError"),
        ("raise SystemExit(0)", "r.py:4: SystemExit"),
        ('return "too heavy"', "total must yield Fault(place, message)"),
        ('yield Fault(3, "too heavy")', "total must yield Fault(place, message)"),
        ("pass\nimport no_such_module", "r.py:5: ModuleNotFoundError"),
        ('pass\n@effective("Component")\ndef more(node): return node.nothing', "r.py:6: Attr"),
    ],
)
def test_python_that_fails_is_named_without_a_traceback(tmp_path, code, said):
    case = FILE.format('[Pin Weight]\nA1 1 | expect value /kind = "ibs"\n')
    files = {"r_py": PYTHON.format(code), "cases__a_ibs": case}
    folder = write_draft(tmp_path, WEIGHT + RULE, head='python = "r.py"', **files)
    result = invoke("bird", "check", folder, "--count", 0)
    assert result.exit_code == 2 and said in result.stderr


def test_a_built_in_draft_passes_and_prints_its_errata():
    result = invoke("bird", "check", "bird11.2", "--count", 1)
    assert result.exit_code == 0, result.output
    assert "breaks-old-files" in result.stdout and "Rules without a case: 0 of 1" in result.stdout
