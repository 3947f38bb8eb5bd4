"""Maple's packages, and the procedures of gfun and rsolve that turn recurrences and series into terms."""

from __future__ import annotations

from flint import fmpq

from .. import library, symbolic
from ..errors import ZudilinError
from ..language.runtime import arithmetic, names
from ..language.runtime import formula_parts as pasted_programs
from ..language.runtime.evaluator import Evaluator
from ..language.runtime.formula_parts import SolvedRecurrence
from ..language.runtime.functions import apply_function
from ..language.runtime.packages import PACKAGES, member, short_names
from ..language.runtime.templates import written
from ..language.runtime.unevaluated import Unevaluated
from ..language.values import BUILTINS, NULL, List, Procedure, Relation, Set, Value, free_names
from ..language.values.notation import describe, to_text
from ..names import spelling, string_text
from ..symbolic.numbers import is_symbolic
from . import arguments
from .divisibility import by_power
from .records import shown
from .registry import procedure

_ORTHOGONAL = {"T": "ChebyshevT", "U": "ChebyshevU", "L": "LaguerreL", "H": "HermiteH", "G": "GegenbauerC"}


def _package(name: str, same: str, **others: str) -> None:
    """In a text, the quotes keep a variable from hiding the procedure that is meant."""
    PACKAGES[name] = {**{each: each for each in same.split()}, **others}


_package(
    "combinat",
    "bell bernoulli binomial euler eulerian1 eulerian2 fibonacci multinomial numbpart stirling1 stirling2 "
    "Stirling1 Stirling2",
    numbcomb="proc(n::nonnegint, k) if nargs = 1 then 2^n else 'binomial'(n, k) fi end",
    numbperm="proc(n::nonnegint, k := n) 'binomial'(n, k)*k! end",
)
_package(
    "orthopoly",
    "",
    P="() -> 'expand'(`if`(nargs = 4, 'JacobiP', 'LegendreP')(args))",
    **{short: f"() -> 'expand'('{name}'(args))" for short, name in _ORTHOGONAL.items()},
)
_package("gfun", "algeqtodiffeq diffeqtorec holexprtodiffeq listtoseries rectodiffeq rectoproc seriestolist")
_PRIME_FACTORS = "n -> {'seq'(p[1], p = 'ifactors'(n)[2])}"
_package(
    "numtheory",
    "divisors ithprime mobius phi sigma tau",
    pi="(n::integer) -> 'nops'('select'('isprime', [$2..n]))",
    factorset=_PRIME_FACTORS,
    bigomega="n -> 'add'(p[2], p = 'ifactors'(n)[2])",
)
_package(
    "NumberTheory",
    "phi sigma tau",
    Divisors="divisors",
    Moebius="mobius",
    mu="mobius",
    Totient="phi",
    SumOfDivisors="sigma",
    PrimeFactors=_PRIME_FACTORS,
)
_package("LinearAlgebra", "Determinant Transpose", MatrixInverse="(M::Matrix) -> M^(-1)")
_package("padic", "ordp")
_package("PolynomialTools", "CoefficientList")
_package("ListTools", "Flatten PartialSums Reverse")


@procedure(
    "with(package, [name, ...])",
    "general",
    "with(combinat): numbcomb(5, 2), combinat[fibonacci](10), combinat:-bell(5);",
    lazy=True,
    text="Assign the short names of one of Maple's packages.\n\nMost members need no loading. package[name] and "
    "package:-name give one, and `uses package;` loads them for one procedure. An unknown package gives a note.\n\n"
    + " ".join(f"{name}: {', '.join(members)}." for name, members in PACKAGES.items()),
)
def load(shell: Evaluator, package: Unevaluated, *chosen: Unevaluated) -> Value:
    name, *wanted = (each.name() or describe(each.value()) for each in (package, *chosen))
    members = {each: member(name, each) for each in wanted} if wanted and name in PACKAGES else short_names(name)
    for short, meaning in members.items():
        shell.session.store(short, None if meaning is BUILTINS.get(short) else meaning)
    return NULL


def _solved(shell: Evaluator, equations: Value, term: Value) -> SolvedRecurrence:
    parts = pasted_programs.call_parts(term) if is_symbolic(term) else None
    if parts is None or len(parts[1]) != 1 or not is_symbolic(parts[1][0]) or not parts[1][0].is_Symbol:
        raise ZudilinError(
            f"the sequence must have the form u(n), with names that have no values, not {describe(term)}"
        )
    digits, differences = shell.session.digits, []
    for each in equations.items if isinstance(equations, (List, Set)) else [equations]:
        if isinstance(each, Relation) and each.operator == "=":
            each = arithmetic.add([each.left, arithmetic.negate(each.right, digits)], digits)
        differences.append(arguments.expression(each, "an equation"))
    return pasted_programs.solved_recurrence(differences, term, "procname")


def _as_procedure(solved: SolvedRecurrence, term: Value) -> Procedure:
    """The initial values are its entries, so they also hold where the recurrence would give another value."""
    if not solved.initial and solved.order:
        raise ZudilinError(f"give initial values too, as in {{..., {term.func}(0) = 1}}")
    n, formula = to_text(term.args[0]), f"({to_text(solved.above)})/({to_text(solved.below)})"
    found = free_names(List((solved.above, solved.below, term, *solved.initial.values())))
    if len(set(map(spelling, found))) < len(found):
        raise ZudilinError("the recurrence holds a local name and another of the same spelling")
    formula = f"'normal'({formula})" if len(found) > 1 else formula
    if solved.order:
        complaint = string_text(f"the initial values do not determine {term.func} at")
        formula = f"if {n} < {min(solved.initial) + solved.order} then error {complaint}, {n} fi; {formula}"
    result = written(f"proc({n}::integer) option remember; {formula} end proc")
    result.entries.update({fmpq(index): value for index, value in solved.initial.items()})
    return result


def _words(options: tuple[Value, ...], *known: str) -> set[str]:
    words = {names.spelled(each) or describe(each) for each in options}
    if unknown := words - {*known}:
        raise ZudilinError(f"unknown option {min(unknown)}; the options are {', '.join(known)}")
    return words


@procedure(
    "rectoproc({equation, u(0) = a, ...}, u(n), [remember], [list])",
    "general",
    "f := rectoproc({(n+1)*u(n) = (4*n-2)*u(n-1), u(0) = 1}, u(n), remember): map(f, [$0..8]);",
    "rsolve Recurrence Terms",
)
def rectoproc(shell: Evaluator, equations: Value, term: Value, *options: Value) -> Value:
    """A procedure for the terms of a recurrence, as in gfun.

    It always remembers its values. With list, it gives [u(0), ..., u(n)]. Terms is faster for one far term.
    """
    result = _as_procedure(_solved(shell, equations, term), term)
    return written("n -> [u(i) $ i = 0..n]", u=result) if "list" in _words(options, "remember", "list") else result


@procedure(
    "rsolve({equation, u(0) = a, ...}, u(n), [makeproc])",
    "general",
    "f := rsolve({u(n) = u(n-1) + u(n-2), u(0) = 0, u(1) = 1}, u(n), makeproc): f(10);",
    "rectoproc Recurrence ClosedForm",
)
def rsolve(shell: Evaluator, equations: Value, term: Value, *options: Value) -> Value:
    """A closed form for a recurrence with initial values or, with makeproc, a procedure for its terms.

    The closed form is that of ClosedForm, and holds from the first initial value on.
    """
    solved = _solved(shell, equations, term)
    if _words(options, "makeproc"):
        return _as_procedure(solved, term)
    indices = sorted(solved.initial)
    if len(indices) < max(1, solved.order) or indices[-1] - indices[0] >= len(indices):
        raise ZudilinError(f"a closed form needs {max(1, solved.order)} or more initial values in a row")
    (n,), values = term.args, [solved.initial[i] for i in indices]
    shift = library.recurrences.parameters.free_shift(
        n, *map(symbolic.operations.named, free_names(List((equations,))))
    )
    record = library.recurrences.given.recurrence(solved.equation, values, start=indices[0], n=n, shift=shift)
    if (formula := library.identities.closed_form(record)) is None:
        raise ZudilinError("no closed form was found: makeproc gives a procedure, and Recurrence a record")
    return shown(formula)


def _weight(shell: Evaluator, options: tuple[Value, ...], i: int) -> Value:
    is_exponential = "egf" in _words(options, "ogf", "egf")
    return apply_function("factorial", [fmpq(i)], shell.session.digits) if is_exponential else fmpq(1)


@procedure("seriestolist(s)", "general", "seriestolist(series(1/(1-x-x^2), x, 8));", "listtoseries series")
def seriestolist(shell: Evaluator, series: Value) -> Value:
    """The coefficients of a power series in one variable, up to its O term."""
    order = series.getO() if is_symbolic(series) else None
    if order is None and len(free_names(arguments.expression(series))) > 1:
        raise ZudilinError(f"cannot tell the variable of {describe(series)}")
    x = symbolic.operations.named(min(free_names(series if order is None else order), default="x"))
    found = by_power(symbolic.operations.without_order(series), x, shell.session.digits)
    if min(found, default=0) < 0:
        raise ZudilinError("the series has a pole")
    length = max(found, default=0) + 1 if order is None else min(by_power(order.expr, x, shell.session.digits))
    return List(tuple(found.get(i, fmpq(0)) for i in range(length)))


@procedure("listtoseries(L, x, [egf])", "general", "listtoseries([1, 1, 2, 5], x);", "seriestolist")
def listtoseries(shell: Evaluator, terms: Value, x: Value, *options: Value) -> Value:
    """The series with those coefficients: ordinary, or with egf exponential."""
    digits, listed, x = shell.session.digits, arguments.listed(terms, "L"), arguments.name(x, "x")
    *powers, last = (arithmetic.power(x, fmpq(i), digits) for i in range(len(listed) + 1))
    parts = [arithmetic.multiply([c, powers[i]], [_weight(shell, options, i)], digits) for i, c in enumerate(listed)]
    return arithmetic.add([*parts, symbolic.operations.order_term(last)], digits)
