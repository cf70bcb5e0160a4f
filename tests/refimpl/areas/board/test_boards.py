import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ibis_refimpl import UnreadableFile, check, load
from ibis_refimpl.model import limits
from refimpl.package_support import board, component, file, link, rules, write


def nested(depth):
    return board("Card", "Fork\n" * depth + "Len=0 C=1p /\n" + "Endfork\n" * depth)


def test_forks_at_the_limit_are_read_and_dumped(tmp_path):
    document = load(write(tmp_path, "a.ebd", nested(limits.FORK_DEPTH)))
    assert rules(document.report()) == []
    assert json.dumps(document.dump()).count('"fork"') == limits.FORK_DEPTH


@pytest.mark.parametrize("depth", [limits.FORK_DEPTH + 1, 50_000])
def test_deeper_forks_are_refused_at_the_first_one_too_many(tmp_path, depth):
    with pytest.raises(UnreadableFile, match=r"a\.ebd:112: forks are nested deeper than 100"):
        check(write(tmp_path, "a.ebd", nested(depth)))


def chain(folder, depth):
    for index in range(depth):
        write(folder, f"b{index}.ebd", board("Card", mounted=[f"b{index + 1}.ebd Card"]))
    write(folder, f"b{depth}.ebd", board("Card"))
    return folder / "b0.ebd"


def test_a_chain_of_files_at_the_limit_is_checked_to_its_end(tmp_path):
    first = chain(tmp_path, limits.BOARD_FILE_DEPTH)
    last = write(tmp_path, f"b{limits.BOARD_FILE_DEPTH}.ebd", board("Card", "Via"))
    assert [(each.rule, each.file) for each in check(first).findings] == [
        ("path/syntax", str(last))
    ]


def test_a_longer_chain_of_files_is_refused(tmp_path):
    with pytest.raises(UnreadableFile, match=r"b100\.ebd:14: .* deeper than 100"):
        check(chain(tmp_path, limits.BOARD_FILE_DEPTH + 1))


def test_depth_is_counted_by_the_shortest_way(tmp_path):
    chain(tmp_path, limits.BOARD_FILE_DEPTH + 1)
    top = write(tmp_path, "top.ebd", board("Top", mounted=["b0.ebd Card", "b50.ebd Card"]))
    assert rules(check(top)) == []


def boards(edges):
    """One file, in which board n has the boards of `edges[n]` mounted on it."""
    parts = (
        board(f"B{at}", mounted=[f"a.ebd B{n}" for n in each]) for at, each in enumerate(edges)
    )
    return file("a.ebd", *parts)


def check_boards(folder, edges):
    (folder / "a.ebd").write_text(boards(edges))
    return check(folder / "a.ebd")


def test_a_ring_of_more_boards_than_python_has_frames(tmp_path):
    report = check_boards(tmp_path, [[(at + 1) % 1500] for at in range(1500)])
    assert set(rules(report)) == {"designator-map/cycle"}


def test_boards_that_are_reached_in_very_many_ways_are_visited_once(tmp_path):
    assert rules(check_boards(tmp_path, [*([at + 1, at + 1] for at in range(200)), []])) == []


@given(edges=st.lists(st.lists(st.integers(0, 4), max_size=2), min_size=5, max_size=5))
def test_a_row_is_on_a_cycle_if_its_board_can_be_reached_from_it(tmp_path_factory, edges):
    def below(start):
        found = {start}
        for _ in edges:
            found |= {each for at in found for each in edges[at]}
        return found

    expected = [
        f"through U{row}, [Begin Board Description] B{at}"
        for at, mounted in enumerate(edges)
        for row, each in enumerate(mounted)
        if at in below(each)
    ]
    report = check_boards(tmp_path_factory.mktemp("boards"), edges)
    assert [each.message.partition(" is ")[0] for each in report.findings] == expected


@pytest.mark.parametrize("reference", ["chip.ibs", "up/chip.ibs"])
def test_a_link_out_of_the_folder_is_not_followed(tmp_path, reference):
    (inner := tmp_path / "inner").mkdir()
    link(inner / "chip.ibs", write(tmp_path, "chip.ibs", component()))
    link(inner / "up", tmp_path)
    document = load(write(inner, "a.ebd", board("Card", "Node U0.A", [f"{reference} Chip"])))
    assert rules(document.report()) == ["file-reference/leaves-folder"]
    assert document.reading.included == [document]


def test_a_link_to_its_own_folder_is_a_cycle_and_no_endless_chain(tmp_path):
    link(tmp_path / "here", tmp_path)
    path = write(tmp_path, "a.ebd", board("Card", mounted=["here/a.ebd Card"]))
    assert rules(check(path)) == ["designator-map/cycle"]


def test_a_part_that_is_not_text_gives_no_verdict(tmp_path):
    (tmp_path / "chip.ibs").write_bytes(b"%PDF-1.7\n")
    with pytest.raises(UnreadableFile, match=r"chip\.ibs is a PDF"):
        check(write(tmp_path, "a.ebd", board("Card", mounted=["chip.ibs Chip"])))
