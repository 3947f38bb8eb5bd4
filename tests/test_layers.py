"""The shape of the source: imports run one way, names mean one thing, and no text is evaluated."""

import ast
import graphlib
import re
import subprocess
import sys
from collections import defaultdict
from functools import cache

import pytest

from .helpers import ROOT

PACKAGE = "zudilin_shell"
_ORDER = [
    "shell", "render", "procedures", "language.runtime", "language.values", "language.syntax",
    "library.interface", "library.searches", "library.surveys", "library.checks", "library.irrationality",
    "library.articles", "library.identities", "library.limits", "library.recurrences", "library",
    "notation.pasted", "notation", "notation.documents",
    "symbolic.operations", "symbolic.values", "symbolic.reading", "symbolic.checks", "symbolic.quadrature",
    "symbolic.calculus", "symbolic.algebra", "symbolic.functions", "symbolic.series", "symbolic.balls",
    "symbolic.expressions", "symbolic",
    "engine.irrationality", "engine.transform", "engine.fields", "engine.limits", "engine.integration",
    "engine.functions", "engine.summation", "engine.sequences", "engine.constants", "engine.algebra",
]  # fmt: skip
"""A package's own name stands for its loose files."""
_LAZY = ("library", "notation", "symbolic")
SOURCES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts): path.read_text(encoding="utf-8")
    for path in (ROOT / PACKAGE).rglob("*.py")
}

_DOORS = {module for module, text in SOURCES.items() if module.endswith("__init__") and "__getattr__" in text}
"""These name modules that they load on first use."""


@cache
def imports(module, text):
    return set(_imports(module, text))


def _imports(module, text):
    """Whatever it imports, anywhere: relative or absolute, in a function, for types, or by `library.name`."""
    for node in ast.walk(ast.parse(text)):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            base = ".".join([*(module.split(".")[: -node.level] if node.level else []), *filter(None, [node.module])])
            yield from (f"{base}.{alias.name}" for alias in node.names)
        elif isinstance(node, ast.Attribute) and (dotted := ast.unparse(node)).partition(".")[0] in _LAZY:
            yield f"{PACKAGE}.{dotted}"
        elif isinstance(node, ast.Constant) and str(node.value).startswith(f"{PACKAGE}."):
            yield node.value


def graph_of(sources):
    def home(name):
        while name and not {name, f"{name}.__init__"} & set(sources):
            name = name.rpartition(".")[0]
        return name if name in sources else f"{name}.__init__"

    return {
        module: {home(name) for name in imports(module, text) if name.startswith(PACKAGE)} - _DOORS
        for module, text in sources.items()
    }


def level(module):
    """Files such as errors.py, beside the layers, are below them all."""
    inside = module.removeprefix(f"{PACKAGE}.") + "."
    rooms = [layer for layer in _ORDER if inside.startswith(f"{layer}.")]
    return _ORDER.index(max(rooms, key=len)) if rooms else len(_ORDER)


def faults(sources):
    graph = graph_of(sources)
    entries = {*_DOORS, f"{PACKAGE}.__main__"}
    found = [f"{a} imports {b}" for a in graph for b in graph[a] if level(b) < level(a) and a not in entries]
    try:
        graphlib.TopologicalSorter(graph).prepare()
    except graphlib.CycleError as error:
        found.append(f"circle: {error.args[1]}")
    return found


def test_imports_run_one_way_and_in_no_circle():
    assert {level(module) for module in SOURCES} == set(range(len(_ORDER) + 1))
    assert faults(SOURCES) == []


@pytest.mark.parametrize(
    ("module", "line"),
    [
        ("engine.algebra.primes", "from ..limits import verdicts"),
        ("symbolic.numbers", "import zudilin_shell.render.cells"),
        ("symbolic.numbers", "def f():\n    from zudilin_shell.language.values import List"),
        ("symbolic.numbers", "x = library.limits.records.Limit"),
        ("symbolic.numbers", 'load("zudilin_shell.shell.cli")'),
        ("symbolic.balls.numerics", "from ..series import values"),
        ("library.recurrences.sums", "from ..limits import basis"),
        ("language.runtime.names", "if TYPE_CHECKING:\n    from .evaluator import Evaluator"),
    ],
)
def test_the_check_sees_every_kind_of_import(module, line):
    name = f"{PACKAGE}.{module}"
    assert faults({**SOURCES, name: SOURCES[name] + line})


@pytest.mark.parametrize(
    ("library", "layers"),
    [("sympy", {*_LAZY}), ("lark", {"language"}), ("rich", {"render", "shell"}), ("prompt_toolkit", {"shell"})],
)
def test_each_library_stays_in_its_layer(library, layers):
    users = [module for module, text in SOURCES.items() if library in {x.split(".")[0] for x in imports(module, text)}]
    assert {module.split(".")[1] for module in users} == layers


def test_only_the_library_reaches_the_mathematics():
    """Decimals and the labels of evidence are values of the language too, and the functions of integers are its own."""
    above = {
        b for a, targets in graph_of(SOURCES).items() if level(a) < _ORDER.index("library.interface") for b in targets
    }
    reached = {name.split(".", 2)[2] for name in above if ".engine." in name}
    assert reached == {"constants.decimals", "evidence", "algebra.integer_functions"}


def test_the_library_keeps_to_its_job():
    def lines(layer):
        return sum(text.count("\n") for module, text in SOURCES.items() if module.startswith(f"{PACKAGE}.{layer}."))

    assert len(list((ROOT / PACKAGE / "library").glob("*.py"))) <= 12
    assert lines("library") < lines("engine")


def _names(node):
    """Also those within quotes."""
    for part in ast.walk(node):
        if isinstance(part, ast.Constant) and isinstance(part.value, str):
            yield from re.findall(r"\w+", part.value)
        elif isinstance(part, (ast.Name, ast.Attribute)):
            yield getattr(part, "id", None) or part.attr


def _aliases(text):
    for node in ast.parse(text).body:
        if isinstance(node, ast.AnnAssign) and "TypeAlias" in _names(node.annotation):
            yield node.target.id, set(_names(node.value))
        elif isinstance(node, ast.Assign) and isinstance(node.value, (ast.Name, ast.Subscript, ast.BinOp)):
            yield ast.unparse(node.targets[0]), set(_names(node.value))


def share_of_any(sources, layers):
    """Of the annotated parameters, those whose type is or holds Any, or an alias that does."""
    aliases = {module: dict(_aliases(text)) for module, text in sources.items()}

    def holds_any(module, name, seen=()):
        if name == "Any" or (module, name) in seen:
            return name == "Any"
        if name in aliases[module]:
            return any(holds_any(module, part, (*seen, (module, name))) for part in aliases[module][name])
        homes = (x.rpartition(".")[0] for x in imports(module, sources[module]) if x.endswith(f".{name}"))
        return any(holds_any(home, name, (*seen, (module, name))) for home in homes if home in sources)

    loose = [
        any(holds_any(module, name) for name in _names(node.annotation))
        for module, text in sources.items()
        if module.split(".")[1] in layers
        for node in ast.walk(ast.parse(text))
        if isinstance(node, ast.arg) and node.annotation
    ]
    return sum(loose) / len(loose)


@pytest.mark.parametrize("layers", [("library",), _LAZY])
def test_few_parameters_take_anything(layers):
    assert share_of_any(SOURCES, layers) < 0.1


def test_the_count_sees_through_aliases():
    sources = {
        "p.a.first": "Loose: TypeAlias = 'Any'\nRow = list[Loose]\nFirm = int | str",
        "p.b.second": "from ..a.first import Firm, Row\ndef f(self, a: Row, b: dict[str, Any], c: Firm, d: int): ...",
    }
    assert share_of_any(sources, ("b",)) == 0.5


def test_no_class_name_means_two_things():
    homes = defaultdict(list)
    for module, text in SOURCES.items():
        for node in ast.parse(text).body:
            if isinstance(node, ast.ClassDef) and not node.name.startswith("_"):
                homes[node.name].append(module)
    assert {name: modules for name, modules in homes.items() if len(modules) > 1} == {}


def test_no_text_is_evaluated():
    calls = (node.func for text in SOURCES.values() for node in ast.walk(ast.parse(text)) if isinstance(node, ast.Call))
    names = {getattr(function, "attr", getattr(function, "id", "")) for function in calls}
    assert "parse" in names and not names & {"eval", "exec", "sympify", "parse_expr"}


def test_help_and_arithmetic_do_not_load_sympy():
    code = "from tests.helpers import Shell; import sys; Shell('rich')('ezra(ZT); add(1/k!, k = 0..9);')\n"
    code += "print(sorted({'sympy', 'zudilin_shell.engine.limits'} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True, text=True).stdout == "[]\n"
