"""Rules about the shape of the package that the layers contract of import-linter cannot state."""

import ast
from collections import defaultdict
from pathlib import Path

import grimp
import networkx as nx

import gridaudit

PACKAGE = Path(gridaudit.__file__).parent


def test_no_files_import_each_other_in_a_circle():
    """Imports inside functions and those made only for type checking count too."""
    imports = grimp.build_graph("gridaudit", cache_dir=None)
    graph = nx.DiGraph(
        (module, imported)
        for module in imports.modules
        for imported in imports.find_modules_directly_imported_by(module)
    )
    assert graph.has_edge("gridaudit.api.simulate", "gridaudit.simulation.runner")
    circles = [sorted(modules) for modules in nx.strongly_connected_components(graph) if len(modules) > 1]
    assert circles == []


def test_no_class_name_is_defined_twice():
    files = defaultdict(list)
    for path in sorted(PACKAGE.rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ClassDef):
                files[node.name].append(path.relative_to(PACKAGE).as_posix())
    assert files["Result"] == ["report/result.py"]
    assert {name: paths for name, paths in files.items() if len(paths) > 1} == {}


def test_a_layer_does_not_hide_the_public_function_of_its_name():
    import gridaudit.audit.results
    import gridaudit.compare.comparison

    assert all(callable(getattr(gridaudit, name)) for name in gridaudit.__all__ if name != "__version__")
