"""Trajectory: the matrix of one direction in a field."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from itertools import chain

import sympy as sp

from ...engine.algebra.matrices import RatioMatrix
from ...engine.algebra.rings import N
from ...engine.fields import paths
from ...engine.fields.contiguity import MeijerField, SeriesField
from ...engine.fields.given_fields import GivenField
from ...errors import ZudilinError
from ...steps import step
from ...symbolic.algebra.matrices import Entries, written
from ...symbolic.expressions.atoms import Hypergeom, MeijerG
from ...symbolic.expressions.printing import describe
from ...symbolic.expressions.variables import Variables
from .. import inputs
from ..inputs import Formula, Name

GivenMatrix = Iterable[Iterable[Formula]]
"""A list of rows."""


def square_matrix(given: object, role: str) -> list[list[sp.Expr]]:
    rows = inputs.quantity(given.tolist() if isinstance(given, sp.MatrixBase) else given)
    if isinstance(rows, str) or not isinstance(rows, Iterable):
        raise ZudilinError(f"{role} must be a square matrix, not {describe(rows)}")
    listed = [inputs.listed(row, f"a row of {role}") for row in rows]
    if not listed or any(len(row) != len(listed) for row in listed):
        raise ZudilinError(f"{role} must be a square matrix, with as many entries in each row as it has rows")
    return [[inputs.exact_expression(entry, f"an entry of {role}") for entry in row] for row in listed]


def read_matrix(rows: Sequence[Sequence[sp.Expr]], variables: Variables) -> RatioMatrix:
    return RatioMatrix.from_entries([[variables.ratio(entry) for entry in row] for row in rows])


@step("Multiplying the steps")
def trajectory(
    field: Formula | Iterable[GivenMatrix], line: Mapping[Name, Formula] | None = None, *, n: Name = "n"
) -> Entries:
    """Trajectory: the rows of the matrix from n to n + 1.

    `field` is a hypergeom or a MeijerG whose parameters are linear in n. Or it is a list of matrices, and `line` gives
    their variables, in the same order, in terms of n.
    """
    (n,) = inputs.symbols(n=n)
    if line is None:
        return _of_function(inputs.quantity(field), n)
    if not isinstance(line, Mapping):
        raise ZudilinError(f"the line must give each variable in terms of {n}, not {describe(line)}")
    matrices = [square_matrix(each, "each step") for each in inputs.listed(field, "the field")]
    names = [inputs.symbols(**{"a variable of the field": name})[0] for name in line]
    return _of_matrices(matrices, names, [inputs.exact_expression(x, "a coordinate") for x in line.values()], n)


def _of_function(call: object, n: sp.Symbol) -> Entries:
    if not isinstance(call, (Hypergeom, MeijerG)):
        raise ZudilinError(
            f"expected hypergeom or MeijerG with parameters that are linear in {n}, not {describe(call)}. "
            "A series with a constant upper parameter 0, -1, -2, ... is added up at once, and has no trajectory"
        )
    inputs.exact_expression(call, "the function")
    if call.z.has(n) or call.z == 0:
        raise ZudilinError(f"the argument z must be free of {n} and other than 0, and it is {describe(call.z)}")
    if call.has(sp.oo, -sp.oo):
        raise ZudilinError("the parameters and the argument must be finite")
    variables = Variables.covering({N: n}, [*call.upper, *call.lower, call.z])
    z, count = variables.ratio(call.z), len(call.upper)
    field = SeriesField(z, count) if isinstance(call, Hypergeom) else MeijerField(z, count, *call.orders)
    return _along(field, [*call.upper, *call.lower], variables)


def _of_matrices(
    matrices: list[list[list[sp.Expr]]], names: list[sp.Symbol], line: list[sp.Expr], n: sp.Symbol
) -> Entries:
    if not matrices or len(matrices) != len(names) or len({*map(len, matrices)}) > 1:
        raise ZudilinError("a field needs one matrix for each variable, and all of one size")
    entries = [entry for matrix in matrices for entry in chain(*matrix)]
    if n in names or any(entry.has(n) for entry in entries) or any(x.has(*names) for x in line):
        raise ZudilinError(f"the field must be free of {n}, and the line free of the field's variables")
    axes = {f"x{i}": name for i, name in enumerate(names)}
    variables = Variables.covering({N: n, **axes}, [*entries, *line])
    if stray := [x for x in variables.parameters if x.has(*names)]:
        raise ZudilinError(f"the entries must be rational in the field's variables, and hold {describe(stray[0])}")
    field = GivenField(tuple(read_matrix(matrix, variables) for matrix in matrices), tuple(axes))
    if (curl := field.curl()) is not None:
        x, y = (describe(names[i]) for i in curl)
        raise ZudilinError(f"the product depends on the path: a step in {x} and then in {y} differs from the reverse")
    return _along(field, line, variables)


def _along(field: paths.MatrixField, line: Sequence[sp.Expr], variables: Variables) -> Entries:
    start, direction, n = [], [], variables.n
    for coordinate in line:
        ratio = variables.ratio(coordinate)
        slope = (ratio.shifted(N, 1) - ratio).as_number()
        is_hidden = any(x.has(n) and coordinate.has(x) for x in variables.parameters)
        if is_hidden or slope is None or slope.q != 1 or not ratio.den.is_one():
            raise ZudilinError(
                f"{describe(coordinate)} must be a whole multiple of {n} plus a polynomial that is free of {n}"
            )
        start.append(ratio.num)
        direction.append(int(slope.p))
    return written(paths.trajectory(field, tuple(start), direction), variables)
