"""Areas build on each other both ways, which import-linter cannot tell from a cycle of modules."""

from graphlib import TopologicalSorter

import pytest


def test_no_module_is_in_an_import_cycle():
    graph = pytest.importorskip("grimp").build_graph("ibis_generators", cache_dir=None)
    imports = {each: graph.find_modules_directly_imported_by(each) for each in graph.modules}
    assert len(list(TopologicalSorter(imports).static_order())) > 50
