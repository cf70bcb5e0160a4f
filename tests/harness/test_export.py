import json

import jsonschema

import ibis_corpus
from harness.runner_support import BAD, as_jsonl, invoke, write_corpus


def test_an_export_has_twins_a_valid_index_and_runs(tmp_path):
    corpus, out = write_corpus(tmp_path / "corpus"), tmp_path / "new" / "out"
    assert invoke("export", out, "--corpus", corpus, "--case", "core/end/bad").exit_code == 0
    index = json.loads((out / "index.json").read_text())
    jsonschema.validate(index, json.loads((out / "index.schema.json").read_text()))
    assert [each["id"] for each in index["cases"]] == ["core/end/bad", "core/end/good"]
    assert (out / index["cases"][0]["path"]).read_bytes() == BAD
    assert index["digest"] == ibis_corpus.digest(ibis_corpus.load(out))
    assert index["corpus_digest"] == ibis_corpus.digest(ibis_corpus.load(corpus))
    assert invoke("run", "--corpus", out, *as_jsonl(tmp_path)).exit_code == 0


def test_a_folder_in_use_is_left_alone(tmp_path):
    result = invoke("export", tmp_path, "--corpus", write_corpus(tmp_path / "corpus"))
    assert (result.exit_code, [each.name for each in tmp_path.iterdir()]) == (2, ["corpus"])
    assert "is not empty" in result.stderr


def test_a_failed_export_leaves_nothing(tmp_path, monkeypatch):
    corpus, out, write = write_corpus(tmp_path / "corpus"), tmp_path / "out", ibis_corpus.write

    def fill_the_disk(folder, cases):
        write(folder, cases)
        raise OSError("No space left on device")

    monkeypatch.setattr(ibis_corpus, "write", fill_the_disk)
    assert invoke("export", out, "--corpus", corpus).exit_code == 2
    assert not list(out.iterdir())


def test_a_legal_case_has_its_whole_dump_beside_it(tmp_path):
    assert invoke("export", tmp_path, "--case", "waveforms/ramp/r-load-word").exit_code == 0
    index = json.loads((tmp_path / "index.json").read_text())
    jsonschema.validate(index, json.loads((tmp_path / "index.schema.json").read_text()))
    by_verdict = {each["verdict"]: each for each in index["cases"]}
    assert "dump" not in by_verdict["illegal"]
    dump = json.loads((tmp_path / by_verdict["legal"]["dump"]).read_text())
    jsonschema.validate(dump, json.loads((tmp_path / "dump.schema.json").read_text()))
    assert dump == json.loads(invoke("dump", tmp_path / by_verdict["legal"]["path"]).stdout)
    assert index["digest"] == ibis_corpus.digest(ibis_corpus.load(tmp_path))
