import os

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from ibis_refimpl import UnreadableFile
from ibis_refimpl.formats import iss
from ibis_refimpl.model import limits

NET = ".subckt net a b\n.ends\n"


def read(folder, main, others=()):
    for name, content in {"main.iss": main, **dict(others)}.items():
        path = folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return iss.read_library(folder / "main.iss")


def kinds(library):
    return [each.kind for each in library.problems]


@pytest.mark.parametrize(
    "text",
    [
        ".subckt net a b c",
        "  .SUBCKT\tNet a b c\r\n.ENDS\r\n",
        "\ufeff.subckt net a b c\r.ends\r",
        ".subckt net a\n+ b\n+c\nR1 a b 1\n+ d\n",
        ".subckt\n+net a\n* d\n\n$ e\n  + b c\n",
        ".subckt net a $ d\n+ b $e=1\n+$ f\n+ c\n",
        ".subckt net a \\\nb \\\\\nc\nR1 a b 1\n",
        ".subckt ne\\\\\nt a b c\n",
        ".subckt net (a, b, c)\n",
        ".subckt net a\\\n  b\\\\\n\tc\n",
        ".subckt net a b c\x1a",
        *(".subckt net a b c\r\n".encode(each) for each in ("utf-16", "utf-16-be", "utf-32")),
        "* .subckt net x\n.subcktx net y\n.subckt net a b c\n.ends\n.subckt net z\n",
    ],
)
def test_reads_every_spelling_of_a_header(tmp_path, text):
    found = read(tmp_path, text).find("NET")
    assert (found.terminals, found.parameters) == (("a", "b", "c"), {})


@pytest.mark.parametrize("marker", ["", "PARAMS:", "params: "])
def test_tells_parameters_from_terminals(tmp_path, marker):
    text = (
        f".subckt n a$1 b<0> {marker}Td=5p, Zo = 50\n+ f=str('a $ b=c') g='x == 1' h\n+ ={{1 + 2}}"
    )
    found = read(tmp_path, text).find("n")
    assert found.terminals == ("a$1", "b<0>")
    assert found.parameters == {
        "td": "5p",
        "zo": "50",
        "f": "str('a $ b=c')",
        "g": "'x == 1'",
        "h": "{1 + 2}",
    }


def test_reads_fifty_thousand_terminals(tmp_path):
    text = ".subckt n\n" + "".join(f"+ t{each}\n" for each in range(50_000))
    assert len(read(tmp_path, text).find("n").terminals) == 50_000


def test_a_subcircuit_inside_another_is_local(tmp_path):
    text = ".subckt outer a\n.subckt inner a\n.ends\n.inc net.iss\n.ends\n.subckt last a\n.ends\n"
    assert list(read(tmp_path, text, {"net.iss": NET}).subcircuits) == ["outer", "last"]


@pytest.mark.parametrize(
    "line",
    [".include 'sub/a.iss'", '.INC "./sub/a.iss" $ b', ".inc\n+ sub\\a.iss", ".inc'sub/a.iss'"],
)
def test_an_include_is_found_from_the_file_that_has_it(tmp_path, line):
    library = read(tmp_path, line, {"sub/a.iss": ".inc ../b.iss", "b.iss": NET})
    assert library.find("net").terminals == ("a", "b")
    assert not library.problems


def test_braces_belong_to_a_node(tmp_path):
    found = read(tmp_path, ".subckt net dq{0} {ref} dq{1} r={2 * x} c=1\n").find("net")
    assert found.terminals == ("dq{0}", "{ref}", "dq{1}")
    assert found.parameters == {"r": "{2 * x}", "c": "1"}


def test_an_include_in_another_letter_case_is_read_on_every_system(tmp_path):
    library = read(tmp_path, ".include 'Sub/PARTS.inc'", {"sub/parts.inc": NET})
    assert (library.find("net").terminals, library.problems) == (("a", "b"), ())
    assert library.letter_cases[0].endswith("another letter case, as sub/parts.inc")


@pytest.mark.parametrize("name", ["parts.inc.", "'parts.inc '", "PARTS~1.INC"])
def test_a_name_that_only_windows_would_open_is_not_found(tmp_path, name):
    assert kinds(read(tmp_path, f".include {name}", {"parts.inc": NET})) == ["not-found"]


def test_a_missing_include_is_named(tmp_path):
    library = read(tmp_path, NET + ".include 'sub/gone.iss'")
    assert kinds(library) == ["not-found"]
    assert "sub/gone.iss, included on line 3 of main.iss" in library.problems[0].message
    assert library.find("net")
    assert not library.is_complete


def test_a_cycle_is_reported_and_a_diamond_is_not(tmp_path):
    files = {"a.iss": ".inc c.iss", "b.iss": ".inc c.iss", "c.iss": NET}
    assert not read(tmp_path, ".inc a.iss\n.inc b.iss", files).problems
    library = read(tmp_path, ".inc a.iss", {"c.iss": NET + ".inc a.iss"})
    assert kinds(library) == ["cycle"]
    assert library.is_complete
    assert library.find("net")


def test_includes_are_followed_to_a_limit(tmp_path):
    files = {f"{each}.iss": f".inc {each + 1}.iss\n" * 2 for each in range(1, 33)}
    assert read(tmp_path, ".inc 1.iss", {**files, "32.iss": NET}).find("net")
    with pytest.raises(UnreadableFile, match="more than 32 includes deep"):
        read(tmp_path, ".inc 1.iss", {**files, "33.iss": NET})


@pytest.mark.parametrize("joint", [" ", "\n+ "])
def test_a_statement_past_the_limit_is_not_half_read(tmp_path, monkeypatch, joint):
    monkeypatch.setattr(limits, "STATEMENT_LENGTH", 100)
    with pytest.raises(UnreadableFile, match=":1: the statement has more than 100 characters"):
        read(tmp_path, ".subckt big" + f"{joint}node" * 50 + "\n.ends\n" + NET)


@pytest.mark.parametrize("name", ["../out.iss", "..\\out.iss", "{folder}/out.iss", "C:\\out.iss"])
def test_nothing_outside_the_folder_is_read(tmp_path, name):
    line = f".inc '{name.format(folder=tmp_path)}'"
    library = read(tmp_path / "in", line, {"../out.iss": NET})
    assert (kinds(library), library.subcircuits) == (["leaves-folder"], {})


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs links and named pipes")
def test_links_out_pipes_and_folders_are_not_read(tmp_path):
    folder = tmp_path / "in"
    (folder / "sub").mkdir(parents=True)
    (folder / "link").symlink_to(tmp_path / "out.iss")
    (folder / "loop").symlink_to("loop")
    os.mkfifo(folder / "pipe")
    library = read(folder, ".inc link\n.inc pipe\n.inc sub\n.inc loop", {"../out.iss": NET})
    assert kinds(library) == ["leaves-folder", "not-found", "not-found", "not-found"]
    assert not library.subcircuits


PIECES = [b".subckt ", b".inc ", b".ends", b"main.iss", b"\xff", b"\0", b"\xc2\xa0"]
PIECES += [bytes([each]) for each in b"a +\n\r$*'\"{}()=,\\\x0c"]


@settings(derandomize=True, deadline=None, suppress_health_check=list(HealthCheck))
@given(st.binary() | st.lists(st.sampled_from(PIECES), max_size=60).map(b"".join))
def test_any_bytes_give_a_library(tmp_path, content):
    library = read(tmp_path, NET.encode() + content)
    assert library.find("net").name == "net"
