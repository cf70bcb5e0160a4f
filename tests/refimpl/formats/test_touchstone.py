import os
import tracemalloc

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from ibis_refimpl.formats.touchstone import read_touchstone

ONE = "1 0.5 0\n"
TWO = "1 0 0 1 0 1 0 0 0\n"


def read(folder, content, name="net.ts"):
    path = folder / name
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return read_touchstone(path)


@pytest.mark.parametrize("version", ["1.0", "2.0", "2.1"])
@pytest.mark.parametrize("form", ["ri", "ma", "db"])
@pytest.mark.parametrize("points", [1, 3])
@pytest.mark.parametrize("ports", [1, 2, 3, 4, 5, 8, 9, 17])
def test_counts_the_ports_of_files_that_scikit_rf_writes(tmp_path, ports, points, form, version):
    skrf = pytest.importorskip("skrf")
    numpy = pytest.importorskip("numpy")
    s = numpy.random.default_rng(ports).uniform(0.1, 0.9, (points, ports, ports)) * (1 + 0.5j)
    network = skrf.Network(frequency=skrf.Frequency(1, 3, points, "GHz"), s=s)
    network.write_touchstone("net", dir=tmp_path, form=form, version=version)
    (path,) = tmp_path.iterdir()
    assert read_touchstone(path).ports == ports
    assert read_touchstone(path.rename(tmp_path / "net.dat")) == (ports, None, "")


@pytest.mark.parametrize(
    ("content", "ports"),
    [
        ("# GHz S MA R 50\n" + ONE + "2 .5 -1e+1", 1),
        ("#\r1 0.5 0\r2 0.5 0\r", 1),
        ("! [Number of Ports] 9\n#\n\n" + TWO.replace("\n", "! 1 2\r\n"), 2),
        ("#\n" + TWO + "! noise\n1 0.7 0.6 69 0.4\n", 2),
        ("#\n1 0 0 0 0 0 0\n# MHz\n0 0 0 0 0 0\n! row\n0 0 0 0 0 0", 3),
        ("\ufeff[Version] 2.0\n#\n[NUMBER OF PORTS]\t12! twelve\n", 12),
        ("#\n1" + " 0.125" * 2 * 200 * 200 + "\n", 200),
        ("!" + "x " * 100_000 + "\n#\n" + ONE, 1),
    ],
    ids=range(8),
)
def test_reads_every_layout(tmp_path, content, ports):
    assert read(tmp_path, content).ports == ports


@pytest.mark.parametrize("word", ["-inf", "-Inf", "-Infinity", "-1.#INF00", "nan", "-nan(ind)"])
def test_an_entry_without_a_finite_value_counts(tmp_path, word):
    assert read(tmp_path, f"# GHz S DB R 50\n1 {word} 0 -3 90 -3 90 {word} 0\n").ports == 2


@pytest.mark.parametrize("codec", ["utf-16", "utf-16-le", "utf-16-be", "utf-32", "utf-8-sig"])
def test_any_encoding_and_a_dos_end_mark_are_read(tmp_path, codec):
    assert read(tmp_path, ("#\n" + TWO + "\x1a").encode(codec)).ports == 2


def test_the_content_counts_and_the_extension_is_kept_beside_it(tmp_path):
    assert read(tmp_path, "#\n" + TWO, "net.S4P") == (2, 4, "")


@pytest.mark.parametrize(
    ("content", "problem"),
    [
        ("", "no network data"),
        ("# GHz S MA R 50\n", "no network data"),
        ("#\n1\n", "has 0 numbers"),
        ("#\n1 0 0 0 0\n", "has 4 numbers"),
        ("#\n1 none 0\n", "line 2 has 'none'"),
        ("[Version] 2.0\n#\n[Network Data]\n[Number of Ports] 1\n", "no [Number of Ports]"),
        ("[Version] 2.0\n[Number of Ports] 0\n", "not a positive integer"),
        ("[Version] 2.0\n[Number of Ports] 2.5\n", "not a positive integer"),
        ("[Version] 2.0\n[Number of Ports] " + "9" * 5000, "not a positive integer"),
    ],
    ids=range(9),
)
def test_says_why_there_is_no_count(tmp_path, content, problem):
    found = read(tmp_path, content, "net.s2p")
    assert found.ports is None
    assert problem in found.problem


def test_does_not_load_a_large_file(tmp_path):
    path = tmp_path / "net.s2p"
    path.write_text("!" + "x" * 8_000_000 + "\n#\n" + TWO * 400_000)
    tracemalloc.start()
    try:
        assert read_touchstone(path).ports == 2
        assert tracemalloc.get_traced_memory()[1] < 1_000_000
    finally:
        tracemalloc.stop()


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs named pipes")
def test_does_not_wait_on_a_pipe(tmp_path):
    os.mkfifo(tmp_path / "net.s2p")
    assert "not an ordinary file" in read_touchstone(tmp_path / "net.s2p").problem


PIECES = [b"[Number of Ports]", b"[", b"#", b"!", b"1", b" ", b"\n", b"\r", b"\0", b"\xff", b"e"]


@settings(derandomize=True, deadline=None, suppress_health_check=list(HealthCheck))
@given(st.binary() | st.lists(st.sampled_from(PIECES)).map(b"".join))
def test_any_bytes_give_a_count_or_a_reason(tmp_path, content):
    found = read(tmp_path, content)
    assert (found.ports is None) == bool(found.problem)
