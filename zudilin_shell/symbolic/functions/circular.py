"""The circular functions, from the sine and the cosine."""

from __future__ import annotations

from collections.abc import Callable

import sympy as sp

CIRCULAR: dict[type, Callable[[sp.Expr, sp.Expr], sp.Expr]] = {
    sp.sin: lambda s, c: s,
    sp.cos: lambda s, c: c,
    sp.tan: lambda s, c: s / c,
    sp.cot: lambda s, c: c / s,
    sp.sec: lambda s, c: 1 / c,
    sp.csc: lambda s, c: 1 / s,
}
