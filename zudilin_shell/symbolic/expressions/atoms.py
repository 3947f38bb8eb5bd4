"""The symbolic functions, under the names that users type.

SymPy's own binomial and rising factorial evaluate in ways that do not fit sums: its
binomial(-1, k) is a pole. So those two are ours, and stay as they are written. So are those
that SymPy lacks, or has with other conventions than Maple's.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from itertools import accumulate, pairwise

import mpmath as mp
import sympy as sp
from flint import acb, arb
from sympy.core.function import AppliedUndef

from . import second_opinions
from .second_opinions import by_mpmath

ROOT_VARIABLE = sp.Symbol("_Z")
DERIVATIVE_VARIABLE = sp.Symbol("_D")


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
    def free_symbols(self) -> set[sp.Symbol]:
        return set(self.args[0].free_symbols) - {ROOT_VARIABLE}


class AnyRoot(sp.Function):
    """A zero of args[0], a function of _Z, perhaps with the value at which its series starts."""

    nargs = (1, 2)
    is_commutative = True

    @property
    def free_symbols(self) -> set[sp.Symbol]:
        return set(self.args[0].free_symbols) - {ROOT_VARIABLE}


class SeriesSolution(sp.Function):
    """Of (operator, right side, first terms, z): the power series in _Z that solves the equation, at _Z = z.

    The operator is a polynomial in _D = d/d_Z. A coefficient that the equation leaves free is that of the first terms.
    """

    nargs = 4
    is_commutative = True

    @property
    def free_symbols(self) -> set[sp.Symbol]:
        return set(sp.Tuple(*self.args).free_symbols) - {ROOT_VARIABLE, DERIVATIVE_VARIABLE}

    @property
    def coefficients(self) -> list[sp.Expr]:
        return _by_powers(self.args[0], DERIVATIVE_VARIABLE)

    @property
    def right(self) -> sp.Expr:
        return self.args[1]

    @property
    def first_terms(self) -> list[sp.Expr]:
        return _by_powers(self.args[2], ROOT_VARIABLE)

    def _eval_evalf(self, precision: int) -> None:
        """The series is formal."""


def _by_powers(polynomial: sp.Expr, x: sp.Symbol) -> list[sp.Expr]:
    found: list[sp.Expr] = []
    while not found or polynomial != 0:
        found.append(polynomial.subs(x, 0))
        polynomial = polynomial.diff(x) / len(found)
    return found


class Cases(sp.Function):
    """A condition and its value, as often as needed, and last the value where none of them holds."""

    is_commutative = True


class Differentiated(sp.Function):
    """The derivative of args[0] with respect to each of the names that follow it."""

    is_commutative = True

    @property
    def variables(self) -> set[sp.Expr]:
        return set(self.args[1:])


class Diff(Differentiated):
    """It waits for `value`, or for a value of one of those names."""


class WaitingDiff(Differentiated):
    """It waits while its rising factorials have symbolic lengths. Worked out, they would bring Psi and its poles."""


class ArcCot(sp.Function):
    """Pi/2 - arctan(x). SymPy's acot is Pi less for negative x."""

    nargs = 1
    is_commutative = True

    @classmethod
    def eval(cls, x: sp.Expr) -> sp.Expr | None:
        angle = sp.atan(x)
        return None if angle.has(sp.atan) else sp.pi / 2 - angle

    def fdiff(self, argindex: int = 1) -> sp.Expr:
        return -1 / (1 + self.args[0] ** 2)

    def _eval_evalf(self, prec: int) -> sp.Expr | None:
        return by_mpmath(second_opinions.arccot, self.args, prec)


class Polylog(sp.Function):
    """SymPy's turns into functions that the language lacks."""

    nargs = 2
    is_commutative = True

    @classmethod
    def eval(cls, s: sp.Expr, z: sp.Expr) -> sp.Expr | None:
        if z == 0:
            return z
        if s == 1:
            return -sp.log(1 - z)
        if z in (1, -1) and s.is_Integer and 1 < s < 100:
            return sp.zeta(s) if z == 1 else (2 ** (1 - s) - 1) * sp.zeta(s)
        return None

    def _eval_evalf(self, prec: int) -> sp.Expr | None:
        return by_mpmath(mp.polylog, self.args, prec)


class ExponentialIntegral(AppliedUndef):
    """Ei(x) and Ei(a, x). Its name is so short that it must also do for an unknown sequence in a recurrence."""

    name = "Ei"
    is_commutative = True

    def _eval_evalf(self, prec: int) -> sp.Expr | None:
        return by_mpmath(second_opinions.exponential_integral, self.args, prec)


class EllipticK(sp.Function):
    """Of the modulus k. SymPy's takes k^2."""

    nargs = 1
    is_commutative = True

    @classmethod
    def eval(cls, k: sp.Expr) -> sp.Expr | None:
        return sp.pi / 2 if k == 0 else sp.zoo if k in (1, -1) else None

    def _eval_evalf(self, prec: int) -> sp.Expr | None:
        return by_mpmath(lambda k: mp.ellipk(k * k), self.args, prec)


class EllipticE(sp.Function):
    nargs = 1
    is_commutative = True

    @classmethod
    def eval(cls, k: sp.Expr) -> sp.Expr | None:
        return sp.pi / 2 if k == 0 else sp.Integer(1) if k in (1, -1) else None

    def _eval_evalf(self, prec: int) -> sp.Expr | None:
        return by_mpmath(lambda k: mp.ellipe(k * k), self.args, prec)


class DirichletL(sp.Function):
    """Of (s, discriminant), or of (modulus, Conrey index, s)."""

    nargs = (2, 3)
    is_commutative = True

    def _eval_evalf(self, prec: int) -> sp.Expr | None:
        return by_mpmath(second_opinions.dirichlet_l, self.args, prec)


class MeijerG(sp.Function):
    """It only names a field. As for Hypergeom, its arguments are plain: three lengths, all parameters, and z."""

    is_commutative = True

    @classmethod
    def of(cls, groups: Sequence[Sequence[sp.Expr]], z: sp.Expr) -> sp.Expr:
        """Of Maple's four lists."""
        return cls(*map(len, groups[:3]), *(x for group in groups for x in group), z)

    @property
    def groups(self) -> list[tuple[sp.Expr, ...]]:
        ends = [*accumulate(map(int, self.args[:3]), initial=3), -1]
        return [tuple(self.args[start:stop]) for start, stop in pairwise(ends)]

    @property
    def upper(self) -> tuple[sp.Expr, ...]:
        return self.groups[0] + self.groups[1]

    @property
    def lower(self) -> tuple[sp.Expr, ...]:
        return self.groups[2] + self.groups[3]

    @property
    def orders(self) -> tuple[int, int]:
        """m and n."""
        return int(self.args[2]), int(self.args[0])

    @property
    def z(self) -> sp.Expr:
        return self.args[-1]

    def _eval_evalf(self, precision: int) -> None:
        """SymPy would look for a function of this name in mpmath."""


class Hypergeom(sp.Function):
    """A series that is not known to terminate. Make one with `of`.

    Its arguments are the number of upper parameters, all parameters, and z: plain expressions, as every walk expects.
    """

    is_commutative = True

    @classmethod
    def of(cls, upper: Sequence[sp.Expr], lower: Sequence[sp.Expr], z: sp.Expr) -> sp.Expr:
        return cls(len(upper), *upper, *lower, z)

    @property
    def upper(self) -> tuple[sp.Expr, ...]:
        return tuple(self.args[1 : 1 + int(self.args[0])])

    @property
    def lower(self) -> tuple[sp.Expr, ...]:
        return tuple(self.args[1 + int(self.args[0]) : -1])

    @property
    def z(self) -> sp.Expr:
        return self.args[-1]

    def may_end_for_large(self, n: sp.Symbol) -> bool:
        return any(a.diff(n).is_negative or (a.is_Integer and a <= 0) for a in self.upper)

    def _eval_subs(self, old: sp.Expr, new: sp.Expr) -> sp.Expr:
        return self.func(self.args[0], *(argument._subs(old, new) for argument in self.args[1:]))

    def _eval_evalf(self, prec: int) -> sp.Expr | None:
        return by_mpmath(partial(second_opinions.hypergeom, len(self.upper)), self.args[1:], prec)


class Orthogonal(sp.Function):
    """A classical orthogonal polynomial whose degree, the first argument, is not yet a whole number."""

    is_commutative = True


class LegendreP(Orthogonal):
    nargs = 2


class GegenbauerC(Orthogonal):
    nargs = 3


class JacobiP(Orthogonal):
    nargs = 4


class LaguerreL(Orthogonal):
    nargs = (2, 3)


class HermiteH(Orthogonal):
    nargs = 2


class ChebyshevT(Orthogonal):
    nargs = 2


class ChebyshevU(Orthogonal):
    nargs = 2


ORTHOGONAL = {kind.__name__: kind for kind in Orthogonal.__subclasses__()}


class Enclosed(sp.Dummy):
    """A real number that is known only by balls around it, while an expression is evaluated."""

    __slots__ = ("enclose", "is_proved")
    enclose: Callable[[int], arb | acb]
    is_proved: bool

    @property
    def free_symbols(self) -> set[sp.Symbol]:
        return set()


def condition(left: sp.Expr, sign: str, right: sp.Expr | int) -> sp.Expr:
    return sp.Rel(left, right, {"=": "==", "<>": "!="}.get(sign, sign), evaluate=False)


def relation_sign(relation: sp.Expr) -> str:
    return str({"==": "=", "!=": "<>"}.get(relation.rel_op, relation.rel_op))


FUNCTIONS: dict[str, type[sp.Expr]] = {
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
    **{name: getattr(sp, name) for name in ("cot", "sec", "csc", "coth", "sech", "csch", "erf", "erfc")},
    **{f"arc{f}": getattr(sp, f"a{f}") for f in ("sin", "cos", "sec", "csc", "sinh", "cosh", "coth", "sech", "csch")},
    **{f"Bessel{kind}": getattr(sp, f"bessel{kind.lower()}") for kind in "JYIK"},
    "arccot": ArcCot,
    "polylog": Polylog,
    "Ei": ExponentialIntegral,
    "EllipticK": EllipticK,
    "EllipticE": EllipticE,
    "DirichletL": DirichletL,
    "LambertW": sp.LambertW,
    **ORTHOGONAL,
}
ALIASES = {"log": "ln", "pochhammer": "RF", "factorial2": "doublefactorial"}
ARITIES: dict[str, tuple[int, ...]] = {
    **dict.fromkeys(("binomial", "RF", "polylog", "BesselJ", "BesselY", "BesselI", "BesselK"), (2,)),
    **dict.fromkeys(("Psi", "harmonic", "Ei"), (1, 2)),
    "DirichletL": (2, 3),
    "RootOf": (1, 2, 3),
    **{name: tuple(map(int, kind.nargs)) for name, kind in ORTHOGONAL.items()},
}
"""The numbers of arguments, where they are not just 1."""
CALLS = {*FUNCTIONS, *ALIASES, "sqrt", "doublefactorial"}
NAMES = {function: name for name, function in FUNCTIONS.items()}
CONSTANTS: dict[str, sp.Expr] = {
    "Pi": sp.pi,
    "gamma": sp.EulerGamma,
    "Catalan": sp.Catalan,
    "I": sp.I,
    "infinity": sp.oo,
}


def reflected(expression: sp.Expr) -> sp.Expr:
    """Rewrite each binomial and rising factorial whose gamma functions would be at a pole, for integer counts."""

    def is_pole(argument: sp.Expr) -> bool:
        return bool(argument.is_Integer and argument <= 0)

    def binomial(a: sp.Expr, b: sp.Expr) -> sp.Expr:
        return (-1) ** b * Binomial(b - a - 1, b) if b.free_symbols and is_pole(a + 1) else Binomial(a, b)

    def rising(a: sp.Expr, b: sp.Expr) -> sp.Expr:
        if b.free_symbols and (is_pole(a) or is_pole(a + b)):
            return (-1) ** b * Rising(1 - a - b, b)
        return Rising(a, b)

    return expression.replace(Binomial, binomial).replace(Rising, rising)


def with_gammas(expression: sp.Expr) -> sp.Expr:
    """Binomials, rising factorials and factorials as quotients of gamma functions."""
    return (
        expression.replace(Binomial, lambda a, b: sp.gamma(a + 1) / (sp.gamma(b + 1) * sp.gamma(a - b + 1)))
        .replace(Rising, lambda a, b: sp.gamma(a + b) / sp.gamma(a))
        .replace(sp.factorial, lambda a: sp.gamma(a + 1))
    )
