"""Limits that are published as continued fractions or as series."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import replace

import sympy as sp

from ...engine.algebra.rings import N
from ...engine.evidence import Evidence
from ...engine.limits.fraction_limits import fraction_limit
from ...errors import ZudilinError
from ...notes import note
from ...symbolic.expressions.conversion import from_sympy
from ...symbolic.expressions.inert import InertSum
from ...symbolic.expressions.printing import describe
from ...symbolic.expressions.variables import Variables
from ...symbolic.reading.series import read_series
from .. import inputs
from ..inputs import Formula, Name
from ..recurrences.parameters import free_shift
from .basis import read_constants
from .records import Limit

MAX_PERIOD = 24
_FARTHEST_START = 1000


def _formulas(given: object, role: str) -> list[sp.Expr]:
    is_list = isinstance(given, Iterable) and not isinstance(given, str)
    formulas = [inputs.exact_expression(x, role) for x in (inputs.listed(given, role) if is_list else [given])]
    if not formulas:
        raise ZudilinError(f"{role} needs at least one formula")
    return formulas


def pcf(
    a: Formula | Iterable[Formula], b: Formula | Iterable[Formula], *, basis: Iterable[Formula] = (), n: Name = "n"
) -> Limit:
    """PCF: a(0) + b(1)/(a(1) + b(2)/(a(2) + ...)). Of a list of p formulas, index n takes number n mod p."""
    (n,), a, b = inputs.symbols(n=n), _formulas(a, "a"), _formulas(b, "b")
    if math.lcm(len(a), len(b)) > MAX_PERIOD:
        raise ZudilinError(f"the period is too large: the limit is {MAX_PERIOD}")
    variables = Variables.covering({N: n}, [*a, *b])
    if variables.parameters:
        stray = describe(variables.parameters[0])
        raise ZudilinError(f"a and b must be rational functions of {n} over the fractions, and they hold {stray}")
    ratio = fraction_limit(*([variables.ratio(x) for x in each] for each in (a, b)))
    written = tuple(tuple(map(from_sympy, each)) if each[1:] else from_sympy(each[0]) for each in (a, b))
    return Limit(
        replace(ratio, basis=read_constants(basis)),
        variables,
        free_shift(n),
        Evidence.PROVED,
        origin={"fraction": written},
    )


def series_limit(term: Formula, *, low: int = 0, basis: Iterable[Formula] = (), k: Name = "k") -> Limit:
    """SeriesLimit: the sum of the term over k = low..infinity. A is the partial sums, and B is 1."""
    (k,) = inputs.symbols(k=k)
    first = inputs.integer(low, "the lower limit", -_FARTHEST_START, _FARTHEST_START)
    formula, n = inputs.exact_expression(term, "the term"), sp.Symbol("n")
    (ratio, factor), origin = read_series(formula, k, first), {"series": InertSum(formula, (k, first, sp.oo))}
    ratio = replace(ratio, basis=read_constants(basis))
    if factor != 1:
        origin["factor"] = factor
        note(f"A leaves out the constant factor {describe(factor)}, which value and closed_form include")
    return Limit(ratio, Variables.covering({N: n}), free_shift(n), Evidence.PROVED, origin=origin)
