"""The limits of a sum. In pasted text they may be fractions, and a range that runs backwards is empty."""

from __future__ import annotations

from typing import Any, Literal, TypeAlias

import sympy as sp

from ...errors import ZudilinError
from ...symbolic.expressions.conversion import exactly
from ...symbolic.expressions.inert import FORM_NAMES
from ...symbolic.functions import building
from ...symbolic.numbers import DEFAULT_DIGITS, Quantity

_LARGE = 20
Ranges: TypeAlias = tuple[tuple[Any, Any, Any], ...]
"""The index and the limits of each sum around this one, from the outermost in."""


def rounded_limit(rounding: str, limit: Quantity) -> Quantity:
    """With floor or ceil around it, unless it is an integer whenever its names are."""
    exact = exactly(limit)
    if exact.is_infinite or _at_integers(exact, 0).is_integer:
        return limit
    return building.apply(rounding, [limit], DEFAULT_DIGITS)


def direction(
    low: sp.Expr, high: sp.Expr, around: Ranges
) -> Literal["forwards", "seldom backwards", "often backwards"]:
    """Forwards if high >= low - 1 whenever the outer indices are in their ranges and no other name is negative.

    Seldom is at small n, or for some values of a parameter. Such a range is best left as it is written, since a
    corrected limit would keep Rec from its proof.

    >>> n, k = sp.symbols("n k")
    >>> around = ((k, sp.S.Zero, n),)
    >>> direction(k, n, around), direction(sp.Integer(3), n, ()), direction(k, n - k, around)
    ('forwards', 'seldom backwards', 'often backwards')
    """
    if high == sp.oo or low == -sp.oo:
        return "forwards"
    if high.is_infinite or low.is_infinite:
        raise ZudilinError("a range cannot run backwards from or to infinity")
    slack = _lower_bound(high - low + 1)
    is_inner = any(index in slack.free_symbols for index, _, _ in around)
    for index, first, last in reversed(around):
        slope = slack.coeff(index)
        if slope.is_Rational and slope != 0 and index not in (slack - slope * index).free_symbols:
            slack = _lower_bound(slack.xreplace({index: first if slope > 0 else last}))
        elif index in slack.free_symbols:
            return "forwards" if _exceeds_minus_one(slack, 0, around) else "often backwards"
    if _exceeds_minus_one(slack, 0):
        return "forwards"
    is_seldom = _exceeds_minus_one(slack, _LARGE) or (slack.free_symbols and not is_inner)
    return "seldom backwards" if is_seldom else "often backwards"


def is_never_negative(integer: sp.Expr, around: Ranges) -> bool:
    return direction(sp.S.One, integer, around) == "forwards"


def _exceeds_minus_one(slack: sp.Expr, least: int, around: Ranges = ()) -> bool:
    """For all names from `least` on. The true slack is an integer, so it is then not negative."""
    if not all(first.is_nonnegative for _, first, _ in around):
        return False
    return bool(_at_integers(slack + 1, least).is_positive)


def _at_integers(expression: sp.Expr, least: int) -> sp.Expr:
    """For SymPy to reason about: each name is an integer from `least` on, and nothing is known of a sum."""
    counts = {name: least + sp.Dummy(integer=True, nonnegative=True) for name in expression.free_symbols}
    return expression.xreplace(counts | {form: sp.Dummy() for form in expression.atoms(*FORM_NAMES)})


def _lower_bound(expression: sp.Expr) -> sp.Expr:
    """Without the floors and ceilings among its terms."""
    bound = sp.Integer(0)
    for term in sp.Add.make_args(expression):
        weight, rest = term.as_coeff_Mul()
        if isinstance(rest, (sp.floor, sp.ceiling)):
            inner = rest.args[0]
            above, below = inner.as_numer_denom()
            is_fraction = (
                below.is_Integer and above.is_polynomial() and all(x.is_Integer for x in above.atoms(sp.Number))
            )
            loss = 1 - 1 / below if is_fraction and not above.has(sp.NumberSymbol, sp.Pow) else 1
            is_rounded_away = isinstance(rest, sp.floor) == bool(weight > 0)
            term = weight * inner - (abs(weight) * loss if is_rounded_away else 0)
        bound += term
    return bound
