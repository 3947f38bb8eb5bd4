"""The symbolic functions, under the names that users type.

SymPy's own binomial and rising factorial evaluate in ways that do not fit sums: its
binomial(-1, k) is a pole. So those two are ours, and stay as they are written.
"""

from __future__ import annotations

from typing import Any

import sympy as sp

ROOT_VARIABLE = sp.Symbol("_Z")


class Binomial(sp.Function):
    nargs = 2
    is_commutative = True


class Rising(sp.Function):
    nargs = 2
    is_commutative = True


class RootOf(sp.Function):
    """The one zero of args[0], a function of _Z, between args[1] and args[2]."""

    nargs = 3
    is_commutative = True

    @property
    def free_symbols(self) -> set[Any]:
        return set(self.args[0].free_symbols) - {ROOT_VARIABLE}


class Cases(sp.Function):
    """A condition and its value, as often as needed, and last the value where none of them holds."""

    is_commutative = True


class Enclosed(sp.Dummy):
    """A real number that is known only by balls around it, while an expression is evaluated."""

    __slots__ = ("enclose",)

    @property
    def free_symbols(self) -> set[Any]:
        return set()


def condition(left: Any, sign: str, right: Any) -> Any:
    return sp.Rel(left, right, {"=": "==", "<>": "!="}.get(sign, sign), evaluate=False)


def relation_sign(relation: Any) -> str:
    return str({"==": "=", "!=": "<>"}.get(relation.rel_op, relation.rel_op))


FUNCTIONS: dict[str, Any] = {
    "binomial": Binomial,
    "RF": Rising,
    "factorial": sp.factorial,
    "GAMMA": sp.gamma,
    "Psi": sp.polygamma,
    "harmonic": sp.harmonic,
    "Zeta": sp.zeta,
    "ln": sp.log,
    "exp": sp.exp,
    "abs": sp.Abs,
    "floor": sp.floor,
    "ceil": sp.ceiling,
    "sin": sp.sin,
    "cos": sp.cos,
    "tan": sp.tan,
    "arctan": sp.atan,
    "sinh": sp.sinh,
    "cosh": sp.cosh,
    "tanh": sp.tanh,
    "arctanh": sp.atanh,
    "Re": sp.re,
    "Im": sp.im,
}
ALIASES = {"log": "ln", "pochhammer": "RF"}
ARITIES = {"binomial": (2,), "RF": (2,), "Psi": (1, 2), "harmonic": (1, 2), "RootOf": (3,)}
"""The numbers of arguments, where they are not just 1."""
CALLS = {*FUNCTIONS, *ALIASES, "sqrt"}
NAMES = {function: name for name, function in FUNCTIONS.items()}
CONSTANTS: dict[str, Any] = {"Pi": sp.pi, "gamma": sp.EulerGamma, "Catalan": sp.Catalan, "I": sp.I, "infinity": sp.oo}


def reflected(expression: Any) -> Any:
    """Rewrite each binomial and rising factorial whose gamma functions would be at a pole, for integer counts."""

    def is_pole(argument: Any) -> bool:
        return bool(argument.is_Integer and argument <= 0)

    def binomial(a: Any, b: Any) -> Any:
        return (-1) ** b * Binomial(b - a - 1, b) if b.free_symbols and is_pole(a + 1) else Binomial(a, b)

    def rising(a: Any, b: Any) -> Any:
        if b.free_symbols and (is_pole(a) or is_pole(a + b)):
            return (-1) ** b * Rising(1 - a - b, b)
        return Rising(a, b)

    return expression.replace(Binomial, binomial).replace(Rising, rising)


def with_gammas(expression: Any) -> Any:
    """Binomials, rising factorials and factorials as quotients of gamma functions."""
    return (
        expression.replace(Binomial, lambda a, b: sp.gamma(a + 1) / (sp.gamma(b + 1) * sp.gamma(a - b + 1)))
        .replace(Rising, lambda a, b: sp.gamma(a + b) / sp.gamma(a))
        .replace(sp.factorial, lambda a: sp.gamma(a + 1))
    )
