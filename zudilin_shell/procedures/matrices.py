"""Matrix fields and their limits, and the part of LinearAlgebra that they need."""

from __future__ import annotations

from .. import library, symbolic
from ..errors import ZudilinError
from ..language.runtime import matrices
from ..language.runtime.evaluator import Evaluator
from ..language.values import List, Relation, Truth, Value
from ..language.values.notation import describe
from . import arguments
from .records import given, shown
from .registry import procedure


@procedure(
    "Trajectory(F, n)", "main", "Trajectory(hypergeom([n+1, n+1], [2*n+2], -1), n);", "MatrixLimit hypergeom MeijerG"
)
def trajectory(shell: Evaluator, field: Value, second: Value, third: Value | None = None) -> Value:
    """The Matrix of one direction in a matrix field.

    F is a hypergeom or a MeijerG, with parameters that are whole multiples of n plus constants. With
    theta = z*d/dz, the row (F, theta F, ...) at n, times the Matrix, is that row at n + 1.

    Trajectory([X, Y], [x = n+1, y = 2*n], n) takes a field of your own, in any number of variables. X is
    the step from x to x + 1, and Y that from y to y + 1. It is an error if the product depends on the path.
    """
    if third is None and isinstance(field, List):
        raise ZudilinError("a field of your own needs a line, as in Trajectory([X, Y], [x = n+1, y = 2*n], n)")
    n = arguments.name(second if third is None else third, "n")
    line = None if third is None else _line(second)
    return matrices.matrix_of(library.limits.trajectories.trajectory(given(field), line, n=n))


def _line(value: Value) -> dict[Value, Value]:
    equations = arguments.listed(value, "the line")
    if not all(isinstance(each, Relation) and each.operator == "=" for each in equations):
        raise ZudilinError(f"the line must be equations such as [x = n+1, y = 2*n], not {describe(value)}")
    line = {arguments.name(each.left, "x"): given(each.right) for each in equations}
    if len(line) < len(equations):
        raise ZudilinError("the line gives a variable twice")
    return line


@procedure(
    "MatrixLimit(M, n, [P, Q])",
    "main",
    "MatrixLimit(Trajectory(hypergeom([n+1, n+1], [2*n+2], -1), n), n, [0, 1], [-2, 2]);",
    "Trajectory Irrationality Delta PCF",
)
def matrix_limit(
    shell: Evaluator,
    matrix: Value,
    n: Value,
    p: Value | None = None,
    q: Value | None = None,
    *,
    dual: Value | None = None,
    constant: Value | None = None,
    basis: Value | None = None,
) -> Value:
    """The limit record of a product of matrices.

    M is a square Matrix of rational functions of n, and P and Q are lists of fractions. With s the first
    column of M(0).M(1)...M(n-1), A(n) is P.s and B(n) is Q.s. The option dual = true takes the inverse
    transpose of that product. The record has the further fields matrix, rows and dual.

    Without P and Q, an integer relation finds the rows and the side, and the constant is conjectured. The
    option constant = c asks for rows that give c. Otherwise, of the known constants and those of the
    option basis, it takes the one with the largest delta, and a note names the others.
    """
    if dual not in (None, Truth.TRUE, Truth.FALSE):
        raise ZudilinError(f"dual must be true or false, not {describe(dual)}")
    options = arguments.options(p=p, q=q, constant=constant, basis=basis)
    side = None if dual is None else dual is Truth.TRUE
    return shown(
        library.limits.matrix_limits.matrix_limit(given(matrix), n=arguments.name(n, "n"), dual=side, **options)
    )


@procedure("Determinant(M)", "general", "Determinant(<<n, 1> | <1, n>>);", "Matrix Transpose")
def determinant(shell: Evaluator, matrix: Value) -> Value:
    """The determinant of a square Matrix, in factors."""
    rows = matrices.formulas(matrix, "a determinant", is_square=True)
    return symbolic.operations.determinant(rows, shell.session.digits)


@procedure("Transpose(M)", "general", "Transpose(<1, 2; 3, 4>);", "Matrix Determinant")
def transpose(shell: Evaluator, matrix: Value) -> Value:
    """A Matrix with rows and columns exchanged. That of a Vector is a Matrix of one row."""
    return matrices.transposed(matrix)


@procedure(
    "MeijerG([as, bs], [cs, ds], z)", "general", "MeijerG([[1-n], []], [[0, n], []], 1);", "Trajectory hypergeom"
)
def meijer_g(shell: Evaluator, upper: Value, lower: Value, z: Value) -> Value:
    """Meijer's G function, for Trajectory. It stays as it is, and evalf does not take it.

    As in Maple, the integrand has GAMMA(1-a+t) and GAMMA(c-t) above, and GAMMA(b-t) and GAMMA(1-d+t)
    below, times z^t.
    """
    halves = [arguments.listed(each, "the parameters") for each in (upper, lower)]
    if any(len(half) != 2 for half in halves):
        raise ZudilinError("the parameters must be two lists of two lists, as in MeijerG([[a], []], [[b, c], []], z)")
    groups = [
        [arguments.expression(x, "a parameter") for x in arguments.listed(group, "the parameters")]
        for group in (*halves[0], *halves[1])
    ]
    return symbolic.operations.meijer_g(groups, arguments.expression(z, "z"))
