"""The first terms that a line shows of its series, as in 1 + 2*x + 9*x^2 + ..., against which a reading is checked."""

from __future__ import annotations

import re
from collections.abc import Mapping

import sympy as sp

from ...errors import ZudilinError
from ...symbolic.expressions.conversion import to_sympy
from ...symbolic.expressions.printing import describe
from ...symbolic.series.expansions import expansion
from .labels import SHOWN_TERMS
from .sides import SideReader

_MOST_COMPARED = 12


def shown_coefficients(reader: SideReader, text: str) -> dict[int, sp.Expr]:
    """None, unless the text is such a list."""
    if not re.fullmatch(SHOWN_TERMS, text):
        return {}
    try:
        shown = to_sympy(reader.side(text.rstrip(".+- ")).value)
    except ZudilinError:
        return {}
    if len(shown.free_symbols) != 1 or not shown.is_polynomial():
        return {}
    return dict(enumerate(sp.Poly(shown).all_coeffs()[::-1][:_MOST_COMPARED]))


def require_coefficients(function: sp.Expr, x: sp.Symbol, stated: Mapping[int, sp.Expr]) -> None:
    found = expansion(function, x, max(stated) + 1) if stated else None
    for power, coefficient in stated.items():
        if found and (own := found.coefficient(power)).is_Rational and own != coefficient:
            raise ZudilinError(
                f"the line gives {describe(coefficient)} as the coefficient of {x}^{power}, "
                f"but its formula, as it was read, gives {describe(own)}"
            )
