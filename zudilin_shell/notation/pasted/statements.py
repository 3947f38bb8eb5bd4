"""Formula: a pasted line as an expression or an equation."""

from __future__ import annotations

import re
from dataclasses import replace

from ...errors import ZudilinError
from ...names import shortened
from ...symbolic.expressions.conversion import to_sympy
from ...symbolic.numbers import Quantity
from ..reader import Equation
from .caveats import first_index
from .cited import Sequences
from .clauses import clauses_in
from .cleaning import Notation, cleaned
from .labels import SERIES_LETTERS
from .layout import PastedLine, line_of
from .members import one_chain
from .remarks import Remarks
from .sides import DEFINED, LineSide, SideReader
from .trees import BINDERS, Tree


def read(text: str, sequences: Sequences | None = None) -> Quantity | Equation:
    """
    >>> from ...symbolic.expressions.printing import describe
    >>> describe(read("a(n) = Sum_{k=0..n} 2k C(n,k)."))
    'Sum(2*k*binomial(n,k), k = 0 .. n)'
    """
    notation, text = cleaned(text)
    line = line_of(text, is_program=notation == "Mathematica")
    try:
        found, remarks = _statement(line, notation, sequences or {})
    except ZeroDivisionError:
        raise ZudilinError("division by zero") from None
    remarks.leave_out(line.left_out)
    if line.is_estimate:
        remarks.add(f"this is only an estimate{f' of {shortened(line.sides[0])}' if line.sides[1:] else ''}")
    elif not isinstance(found, Equation):
        if (first := first_index(line.conditions) or 0) > 0:
            remarks.start_at(first)
        if line.label.kind:
            remarks.add(_generating_function(found, line))
    remarks.tell()
    return found


def _generating_function(function: Quantity, line: PastedLine) -> str:
    """Its variable is the parameter of a left side such as A(z), or else one of the usual letters."""
    names = {symbol.name for symbol in to_sympy(function).free_symbols}
    defined = DEFINED.fullmatch(line.sides[0]) if line.sides[1:] else None
    candidates = {*re.findall("[a-z]", defined[2])} if defined else names & {*SERIES_LETTERS} or names or {"x"}
    variable, *others = sorted(candidates, key=lambda name: ((SERIES_LETTERS + name).index(name), name))
    index = next((name for name in "nmj" if name not in names), "n1")
    scale = {"exponential": f"{index}!*", "logarithmic": f"{index}*"}.get(line.label.kind or "", "")
    terms = f"coefficients in {variable}" if others else "terms"
    return f"this is the generating function F; its {terms} are {scale}coeftayl(F, {variable} = 0, {index})"


def _statement(line: PastedLine, notation: Notation, sequences: Sequences) -> tuple[Quantity | Equation, Remarks]:
    first, *others = line.sides
    head = DEFINED.fullmatch(first) if others else None
    defined = None if re.match(r"C\(.*,|H[(_]", first) else head
    parameters = frozenset(re.findall("[a-z]", defined[2]) if defined else ())
    reader = SideReader(line, notation, sequences, parameters, line.label.names | {*([head[1]] if head else [])})
    right = _first_readable(others or [first], reader)
    is_implicit = defined and (defined[1] in right.functions or (line.label.kind and defined[1] in right.tree.names))
    if not others or line.is_estimate or (defined and not is_implicit):
        right.remarks.add(*_unknown(right.functions))
        return right.value, right.remarks
    left = _side(first, reader)
    functions = left.functions | right.functions
    left.remarks.include(right.remarks)
    left.remarks.add(*_unknown(functions if len(functions) > 1 else set()))
    return Equation(left.value, right.value), left.remarks


def _unknown(functions: set[str]) -> list[str]:
    return [f"{name} was taken to be an unknown function" for name in sorted(functions)]


def _first_readable(texts: list[str], reader: SideReader) -> LineSide:
    """The members of a chain are equal, so any will do."""
    errors = []
    for text in one_chain(texts):
        try:
            side = _side(text, reader)
        except ZudilinError as error:
            errors.append(error)
            continue
        if len(texts) > 1:
            side.remarks.add(f"of the members of the chain, this one was taken: {shortened(text)}")
        return side
    raise errors[0]


def _side(text: str, reader: SideReader) -> LineSide:
    """A letter whose definition is of no use must not pass for a constant, if it varies with the formula's names."""
    unused: list[str] = []

    def marked(tree: Tree) -> Tree:
        letters = {part.text for part in tree.walk() if part.kind in BINDERS} | tree.names | reader.parameters
        for clause, _ in clauses_in(reader.line.left_out):
            if clause.name in tree.names - reader.parameters - reader.kept - {*"nei"}:
                unused.append(clause.name)
                if names := _variables_of(clause.rest, letters - {clause.name}):
                    tree = _as_function(tree, clause.name, names)
        return tree

    try:
        side = reader.side(text, marked)
    except ZudilinError:
        side = replace(reader, takes_series=False).side(text, marked)
    side.remarks.add(*(f"the definition of {name} could not be used, so {name} is unknown here" for name in unused))
    return side


def _variables_of(definition: str, letters: frozenset[str] | set[str]) -> list[str]:
    if re.search(r"g\.f|function|series", definition):
        return [letter for letter in SERIES_LETTERS if letter in letters][:1] or sorted({"n"} & letters)
    return sorted(letters & {*re.findall(r"(?<![A-Za-z])[a-z](?![A-Za-z])", definition)} & {*"ijkmn", *SERIES_LETTERS})


def _as_function(tree: Tree, name: str, variables: list[str]) -> Tree:
    if (tree.kind, tree.text) == ("name", name):
        return Tree("unknown", name, tuple(Tree("name", each) for each in variables))
    if name not in tree.names:
        return tree
    return replace(tree, parts=tuple(_as_function(part, name, variables) for part in tree.parts))
