"""The mathematical functions."""

from __future__ import annotations

from flint import fmpq

from .. import symbolic
from ..errors import ZudilinError
from ..language.runtime import arithmetic, names
from ..language.runtime.evaluator import Evaluator, ProcedureError
from ..language.runtime.functions import apply_function
from ..language.runtime.unevaluated import Unevaluated
from ..language.values import List, Range, Set, Value, flattened
from ..language.values.notation import describe
from ..symbolic.numbers import exact, is_integer, is_numeric, is_symbolic
from . import arguments
from .power_series import difference_of_sides
from .registry import Menu, procedure


def _declare(usage: str, example: str, text: str, *, target: str = "", menu: Menu = "general") -> None:
    name = target or usage.partition("(")[0]

    def one(shell: Evaluator, x: Value) -> Value:
        return apply_function(name, [x], shell.session.digits)

    def two(shell: Evaluator, x: Value, y: Value) -> Value:
        return apply_function(name, [x, y], shell.session.digits)

    def one_or_two(shell: Evaluator, x: Value, y: Value | None = None) -> Value:
        return one(shell, x) if y is None else two(shell, x, y)

    procedure(usage, menu, example, text=text)(one_or_two if "[" in usage else two if "," in usage else one)


_declare(
    "RF(a, m)",
    "RF(1+t, 3), RF(z, -2);",
    "The rising factorial a*(a+1)*...*(a+m-1).\n\nFor m > 0, RF(a,-m) is 1/((a-1)*...*(a-m)).",
    menu="supporting",
)
_declare("pochhammer(a, m)", "pochhammer(1/2, 3);", "Maple's name for RF.", target="RF")
_declare(
    "binomial(a, b)",
    "binomial(10, 3), binomial(-2, 3);",
    "The binomial coefficient.\n\nFor an integer b it is 0 if b < 0, and otherwise "
    "a*(a-1)*...*(a-b+1)/b!, also for negative a. Maple differs at integers b <= a < 0, and a note then says so.",
)
_declare("factorial(m)", "factorial(20);", "m!")
_declare(
    "doublefactorial(m)",
    "doublefactorial(7), doublefactorial(2*k+1);",
    "The product m*(m-2)*(m-4)*...\n\nm is an integer, or a formula that is odd or even for all integers.",
)
_declare("factorial2(m)", "factorial2(8);", "SymPy's name for doublefactorial.", target="doublefactorial")
_declare("GAMMA(x)", "GAMMA(1/2);", "The gamma function.\n\nEuler's constant is gamma.")
_declare("Psi([j,] x)", "evalf(Psi(1, 1/3));", "The digamma function, or its j-th derivative.")
_declare("harmonic(m, [j])", "harmonic(10), harmonic(10, 2);", "The sum of 1/i^j over i = 1..m.")
_declare("Zeta(s)", "Zeta(4), evalf(Zeta(3));", "Riemann's zeta function.")
_declare("sqrt(x)", "sqrt(12);", "The square root.")
_declare("exp(x)", "evalf(exp(1));", "The exponential function.")
_declare("ln(x)", "evalf(ln(2));", "The natural logarithm.")
_declare("log(x)", "evalf(log(2));", "Another name for ln.", target="ln")
_declare("abs(x)", "abs(-3/2);", "The absolute value.")
_declare("floor(x)", "floor(100*Pi);", "The greatest integer that is at most x.")
_declare("ceil(x)", "ceil(7/2);", "The least integer that is at least x.")
_declare("Re(z)", "Re((1+I)^3);", "The real part.")
_declare("Im(z)", "Im((1+I)^3);", "The imaginary part.")
for _name in ("sin", "cos", "tan", "cot", "sec", "csc", "sinh", "cosh", "tanh", "coth", "sech", "csch"):
    _declare(f"{_name}(x)", f"evalf({_name}(1/2));", f"The function {_name}.")
for _name in ("arcsin", "arccos", "arctan", "arcsinh", "arctanh", "arcsech"):
    _declare(f"{_name}(x)", f"evalf({_name}(1/2));", f"The function {_name}.")
for _name in ("arcsec", "arccsc", "arccosh", "arccoth", "arccsch"):
    _declare(f"{_name}(x)", f"evalf({_name}(3));", f"The function {_name}.")
_declare("arccot(x)", "evalf(arccot(3));", "The function arccot.\n\nAs in Maple, it is Pi/2 - arctan(x).")
_declare("erf(x)", "evalf(erf(1));", "The error function.")
_declare("erfc(x)", "evalf(erfc(1));", "The complementary error function, 1 - erf(x).")
_declare("polylog(s, z)", "evalf(polylog(4, 1/2));", "The polylogarithm: the sum of z^k/k^s over k >= 1.")
_declare(
    "Ei([a,] x)",
    "evalf(Ei(1)), evalf(exp(1)*Ei(1, 1));",
    "The exponential integral.\n\nEi(x) is the principal value of the integral of exp(t)/t up to x. Ei(a, x) is the "
    "integral of exp(-x*t)/t^a over t > 1. Gompertz's constant is exp(1)*Ei(1, 1).",
)
for _name, _kind in {"J": "first", "Y": "second", "I": "first", "K": "second"}.items():
    _modified = "modified " * (_name in "IK")
    _declare(
        f"Bessel{_name}(v, x)", f"evalf(Bessel{_name}(0, 2));", f"The {_modified}Bessel function of the {_kind} kind."
    )
for _name, _kind in {"K": "first", "E": "second"}.items():
    _declare(
        f"Elliptic{_name}(k)",
        f"evalf(Elliptic{_name}(1/sqrt(2)));",
        f"The complete elliptic integral of the {_kind} kind.\n\nAs in Maple, k is the modulus, not its square.",
    )
_declare("LambertW(x)", "evalf(LambertW(1));", "The principal solution w of w*exp(w) = x.")


def _declare_orthogonal(usage: str, example: str, text: str) -> None:
    name = usage.partition("(")[0]
    most = usage.count(",") + 1

    @procedure(usage, "general", example, "hypergeom", text=f"{text}\n\nIt waits while n is symbolic.")
    def polynomial(shell: Evaluator, degree: Value, first: Value, *rest: Value) -> Value:
        if not most - usage.count("[") <= 2 + len(rest) <= most:
            raise ZudilinError(f"{2 + len(rest)} arguments do not fit. The call is {usage}")
        return apply_function(name, [degree, first, *rest], shell.session.digits)


_declare_orthogonal("LegendreP(n, x)", "seq(LegendreP(n, 3), n = 0..5);", "The Legendre polynomial.")
_declare_orthogonal(
    "GegenbauerC(n, a, x)",
    "seq(GegenbauerC(n, -n, -1/2), n = 0..6);",
    "The Gegenbauer polynomial.\n\nIt is the coefficient of t^n in (1-2*x*t+t^2)^(-a), and so 0 at integers n < 0.",
)
_declare_orthogonal(
    "JacobiP(n, a, b, x)", "JacobiP(2, 1, 0, x);", "The Jacobi polynomial.\n\nIt is 0 at integers n < 0."
)
_declare_orthogonal("LaguerreL(n, [a,] x)", "LaguerreL(3, x), LaguerreL(2, 1, x);", "The Laguerre polynomial.")
_declare_orthogonal("HermiteH(n, x)", "HermiteH(4, x);", "The Hermite polynomial, with leading coefficient 2^n.")
_declare_orthogonal("ChebyshevT(n, x)", "ChebyshevT(4, x);", "The Chebyshev polynomial of the first kind.")
_declare_orthogonal("ChebyshevU(n, x)", "ChebyshevU(4, x);", "The Chebyshev polynomial of the second kind.")


@procedure("DirichletL(s, d)", "general", "evalf(DirichletL(2, -4)), evalf(DirichletL(5, 2, 1));", "Zeta")
def dirichlet_l(shell: Evaluator, first: Value, second: Value, third: Value | None = None) -> Value:
    """A Dirichlet L-function.

    The character is Kronecker's symbol (d/.), for a fundamental discriminant d: DirichletL(2, -4) is Catalan.
    DirichletL(q, j, s) takes any character, by its modulus q and its Conrey index j.
    """
    return apply_function("DirichletL", [x for x in (first, second, third) if x is not None], shell.session.digits)


@procedure("hypergeom([a, ...], [b, ...], z)", "general", "seq(hypergeom([-n,-n,-n], [1,1], -1), n = 0..6);")
def hypergeom(shell: Evaluator, upper: Value, lower: Value, z: Value) -> Value:
    """A hypergeometric series.

    It is added up if it terminates. Otherwise it stays as it is, and evalf takes it if it converges. With two upper
    parameters and one lower, or one and none, evalf continues it past |z| = 1.
    """
    above, below = (
        [arguments.expression(x, "a parameter") for x in arguments.listed(each, "the parameters")]
        for each in (upper, lower)
    )
    point, digits = arguments.expression(z, "z"), shell.session.digits
    return symbolic.operations.hypergeometric(above, below, point, digits, is_formula=shell.reading_formula)


@procedure("dilog(x)", "general", "dilog(0), series(dilog(1-x), x, 4);", "polylog")
def dilog(shell: Evaluator, x: Value) -> Value:
    """Maple's dilogarithm, polylog(2, 1-x)."""
    digits = shell.session.digits
    return apply_function("polylog", [fmpq(2), arithmetic.add([fmpq(1), arithmetic.negate(x, digits)], digits)], digits)


@procedure("GaussAGM(a, b)", "general", "series(1/GaussAGM(1, sqrt(1-16*x)), x, 4);", "hypergeom EllipticK")
def arithmetic_geometric_mean(shell: Evaluator, a: Value, b: Value) -> Value:
    """The arithmetic-geometric mean, written with hypergeom. a/b must have a positive real part."""
    return symbolic.operations.agm(arguments.expression(a), arguments.expression(b), shell.session.digits)


@procedure("RootOf(f, [y,] [a..b])", "general", "evalf(RootOf(_Z^3 - _Z - 1, 1..2));", "FindMaxk solve series")
def root_of(shell: Evaluator, function: Value, second: Value | None = None, third: Value | None = None) -> Value:
    """The one real root between a and b of an expression in _Z, or in y.

    Without a range it is any root. series expands the only branch that is finite, or else the one that starts at 0.
    A number c in place of the range chooses the branch that starts at c.
    """
    formulas, digits = symbolic.operations, shell.session.digits
    difference, choice = difference_of_sides(function, digits), second
    if third is not None or (is_symbolic(second) and formulas.symbol_name(second)):
        renaming = {arguments.name(second, "y"): formulas.named("_Z")}
        difference, choice = formulas.substitute(formulas.to_sympy(difference), renaming, digits), third
    if isinstance(choice, Range):
        return formulas.root_of(difference, *map(arguments.expression, (choice.low, choice.high)))
    if choice is not None and not is_numeric(choice):
        raise ZudilinError(f"the last argument must be a range that holds one root, not {describe(choice)}")
    return formulas.root_of(difference, *([] if choice is None else [choice]))


@procedure(
    "SeriesSolution(L, q, s, z)", "general", "series(SeriesSolution(_D^2 + 1, 0, _Z, x), x, 8);", "RootOf diffeqtorec"
)
def series_solution(shell: Evaluator, operator: Value, right: Value, start: Value, z: Value) -> Value:
    """The power series y(z) that solves the differential equation L y = q, and begins with the polynomial s.

    L, q and s are written in _Z, and L is a polynomial in _D, the derivative. A coefficient that the equation leaves
    free, and that lies past s, is 0. The series is formal: series, coeftayl and Rec take it, and evalf does not.
    """
    formulas = symbolic.operations
    return formulas.checked_solution(*(formulas.exactly(arguments.expression(x)) for x in (operator, right, start, z)))


def _whole_part(shell: Evaluator, x: Value, *, nearest: bool) -> Value:
    if not is_numeric(x):
        return symbolic.operations.whole_part(arguments.expression(x), shell.session.digits, nearest=nearest)
    return fmpq((abs(exact(x)) + fmpq(nearest, 2)).floor() * (-1 if exact(x) < 0 else 1))


@procedure("round(x)", "general", "round(5/2), round(-100*Pi);", "trunc floor")
def nearest_integer(shell: Evaluator, x: Value) -> Value:
    """The nearest integer. Halves go away from 0."""
    return _whole_part(shell, x, nearest=True)


@procedure("trunc(x)", "general", "trunc(-7/2);", "frac round")
def trunc(shell: Evaluator, x: Value) -> Value:
    """The integer part, towards 0."""
    return _whole_part(shell, x, nearest=False)


@procedure("frac(x)", "general", "frac(-7/2);", "trunc")
def frac(shell: Evaluator, x: Value) -> Value:
    """x - trunc(x)."""
    return arithmetic.add([x, arithmetic.negate(trunc(shell, x), shell.session.digits)], shell.session.digits)


@procedure("signum(x)", "general", "signum(3 - Pi), signum(0);", "sign abs")
def signum(shell: Evaluator, x: Value) -> Value:
    """x/abs(x), and 0 at 0. A name is taken to be real."""
    if is_numeric(x):
        return fmpq(arithmetic.sign_of_difference(x, fmpq(0)))
    return symbolic.operations.signum(arguments.expression(x), shell.session.digits)


def _flattened(values: tuple[Value, ...]) -> list[Value]:
    return [item for value in values for item in (value.items if isinstance(value, (List, Set)) else (value,))]


def _extreme(values: tuple[Value, ...], sign: int) -> Value:
    best, *rest = _flattened(values) or [None]
    if best is None:
        raise ZudilinError("there is nothing to choose from")
    for value in rest:
        best = value if arithmetic.sign_of_difference(value, best) == sign else best
    return best


@procedure("max(x, ...)", "general", "max(3, 22/7, Pi);")
def maximum(shell: Evaluator, *values: Value) -> Value:
    """The largest of some numbers."""
    return _extreme(values, 1)


@procedure("min(x, ...)", "general", "min([3, 22/7, Pi]);")
def minimum(shell: Evaluator, *values: Value) -> Value:
    """The least of some numbers."""
    return _extreme(values, -1)


def _integer(value: Value) -> fmpq:
    if not isinstance(value, fmpq) or value.q != 1:
        raise ZudilinError(f"expected an integer, not {describe(value)}")
    return value


@procedure("igcd(a, ...)", "general", "igcd(84, 120);")
def igcd(shell: Evaluator, *values: Value) -> Value:
    """The greatest common divisor of integers."""
    result = fmpq(0)
    for value in values:
        result = result.gcd(_integer(value))
    return result


@procedure("ilcm(a, ...)", "general", "ilcm($1..10);")
def ilcm(shell: Evaluator, *values: Value) -> Value:
    """The least common multiple of integers."""
    result = fmpq(1)
    for value in values:
        result = fmpq(result.p.lcm(_integer(value).p))
    return result


def _declare_division(name: str, other: str, text: str) -> None:
    """The third argument is a name to assign, which may be local to the caller, so these are lazy."""

    @procedure(f"{name}(a, b, ['{other}'])", "general", f"{name}(17, 5, '{other}'), {other};", lazy=True, text=text)
    def divide(shell: Evaluator, *given: Unevaluated) -> Value:
        target = given[2] if len(given) == 3 else None
        values = flattened([each.value() for each in given[: 2 if target else None]])
        if len(values) != 2 or (target and not target.name()):
            raise ProcedureError(f"(in {name}) expected two integers, and perhaps a name in quotes")
        if stray := [value for value in values if not is_integer(value)]:
            raise ProcedureError(f"(in {name}) expected an integer, not {describe(stray[0])}")
        a, b = values
        quotient = fmpq((a / b).floor() if a * b > 0 else (a / b).ceil())
        result, rest = (quotient, a - quotient * b) if name == "iquo" else (a - quotient * b, quotient)
        if target:
            names.store(target.name() or "", rest, target.frame, shell.session)
        return result


_declare_division("iquo", "r", "The quotient of integers, rounded towards 0. A name in quotes gets the remainder.")
_declare_division("irem", "q", "The remainder that goes with iquo. A name in quotes gets the quotient.")
