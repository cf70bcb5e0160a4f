"""A file of IBIS 1.1 has the spaces and underscores that its text prints."""

import re

import pytest
from hypothesis import given

from generators.generator_support import check, few, first
from ibis_generators import ibis_files, respelled


def names(example):
    return {each.lower() for each in re.findall(r"(?m)^\[(.*?)\]", example.text)}


@pytest.mark.parametrize(("version", "name"), [("1.1", "gnd_clamp"), ("2.0", "gnd clamp")])
def test_a_clamp_is_spelt_for_its_version(version, name):
    example = first(ibis_files(version=version, having=["GND Clamp"]))
    assert name in names(example)
    check(example)


@few(10)
@given(respelled(ibis_files(version="1.1"), only="keyword-underscores"))
def test_no_underscore_takes_the_place_of_a_space_in_1_1(example):
    assert {"ibis ver", "file name", "file rev", "voltage range"} <= names(example)
