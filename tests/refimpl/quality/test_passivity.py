"""Passivity, against the singular values that NumPy gives and the files that scikit-rf writes."""

import numpy
import pytest
import skrf

from ibis_refimpl.formats.scattering import active_frequency


def matrix(ports, gain, seed):
    parts = numpy.random.default_rng(seed).normal(size=(2, ports, ports))
    found = parts[0] + 1j * parts[1]
    return found * gain / numpy.linalg.norm(found, 2)


@pytest.mark.parametrize("form", ["ri", "ma", "db"])
@pytest.mark.parametrize("ports", [1, 2, 3, 7])
def test_the_first_active_frequency_is_found(tmp_path, ports, form):
    s = [matrix(ports, gain, seed) for seed, gain in enumerate((0.5, 1.009, 1.011, 2))]
    network = skrf.Network(frequency=skrf.Frequency(1, 4, 4, "MHz"), s=numpy.array(s))
    network.write_touchstone("net", tmp_path, form=form)
    path = tmp_path / f"net.s{ports}p"
    assert active_frequency(path, ports, 1.01) == 3e6
    assert active_frequency(path, ports, 2.01) is None


# The symmetric matrix has 0.6 three times in one corner, for a gain of 0.6 times the golden ratio.
@pytest.mark.parametrize(
    ("half", "data"),
    [("Lower", "0.6 0\n0.6 0 0 0\n0 0 0 0 0.1 0"), ("Upper", "0.6 0 0.6 0 0 0\n0 0 0 0\n0.1 0")],
)
def test_half_a_matrix_stands_for_the_whole(tmp_path, half, data):
    head = f"[Version] 2.0\n# Hz S RI\n[Reference] 50\n50 50\n[Matrix Format] {half}\n"
    (path := tmp_path / "net.ts").write_text(f"{head}[Network Data]\n5 {data}\n[End]\n")
    assert active_frequency(path, 3, 0.96) == 5
    assert active_frequency(path, 3, 0.98) is None


@pytest.mark.parametrize(
    "text",
    [
        "# GHz Z RI\n1 50 0 5 0 5 0 50 0\n",
        "# GHz S RI\n2 0 0 1 0 1 0 0 0\n1 9 9 9 9\n1.5 9 9 9 9\n",
        "# GHz S RI\n1 0 0 1 0 1 0 0 0\n2 9 9\n",
        "# GHz S DB\n1 0 0 1e9 0 what 0 0 0\n",
    ],
    ids=["impedances", "noise", "cut short", "no numbers"],
)
def test_other_data_is_not_judged(tmp_path, text):
    (path := tmp_path / "net.s2p").write_text(text)
    assert active_frequency(path, 2, 1.01) is None
