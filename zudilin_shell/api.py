"""The Python interface. It runs the shell's procedures in the caller's process."""

from __future__ import annotations

from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from typing import Any, Literal, TypeAlias

import sympy as sp
from flint import fmpq

from . import procedures  # noqa: F401  (declares the procedures)
from .errors import ZudilinError, explain
from .language.containers import require_field
from .language.documents import Document
from .language.evaluator import Evaluator
from .language.formulas import parse_formula
from .language.limits import MAX_DIGITS
from .language.notation import describe
from .language.session import Session
from .language.symbolic.atoms import ROOT_VARIABLE, Binomial, Rising, RootOf
from .language.symbolic.bridge import from_sympy, to_sympy
from .language.symbolic.records import LimitRecord, RecurrenceRecord
from .language.values import BUILTINS, FAIL, List, Range, Relation, Value
from .procedures import arguments

Formula: TypeAlias = str | int | Fraction | sp.Expr
"""Text in the shell's notation, a number, or a SymPy expression."""


class _Silent:
    def note(self, text: str) -> None: ...
    def show(self, value: Value, style: str | None = None) -> None: ...
    def progress(self, text: str, done: int, total: int) -> None: ...
    def export(self, document: Document, path: str) -> None: ...


def _read(formula: Formula) -> Value:
    if isinstance(formula, str):
        try:
            return Evaluator(Session(_Silent())).evaluate(parse_formula(formula), None)
        except (ZeroDivisionError, RecursionError) as error:
            raise ZudilinError(explain(error)) from None
    if isinstance(formula, (int, Fraction)):
        return fmpq(formula.numerator, formula.denominator)
    if not isinstance(formula, sp.Expr):
        raise ZudilinError(f"expected text, an integer, a Fraction or a SymPy expression, not {type(formula).__name__}")
    plain = formula.replace(sp.binomial, Binomial).replace(sp.RisingFactorial, Rising)
    return from_sympy(plain.xreplace({symbol: sp.Symbol(symbol.name) for symbol in plain.free_symbols}))


def _call(name: str, *values: Value, **options: Value) -> Value:
    return BUILTINS[name].function(Evaluator(Session(_Silent())), *values, **options)


def _expression(value: Value) -> Any:
    def root(function: Any, low: Any, high: Any) -> Any:
        return next(x for x in sp.Poly(function, ROOT_VARIABLE).real_roots(radicals=False) if low < x < high)

    return None if value is FAIL else to_sympy(value).replace(RootOf, root)


def _decimal(value: Value) -> Decimal | None:
    return None if value is FAIL else Decimal("Infinity" if value is sp.oo else str(value))


class Recurrence:
    """A sequence: `operator`, a polynomial in n and N, annihilates it for every n >= `valid_from`."""

    def __init__(self, record: RecurrenceRecord) -> None:
        self._record = record

    @property
    def operator(self) -> sp.Expr:
        return _expression(self._record.get("operator"))

    @property
    def start(self) -> int:
        return self._record.recurrence.start

    @property
    def valid_from(self) -> int:
        return self._record.recurrence.valid_from

    @property
    def initial(self) -> list[sp.Expr]:
        return [to_sympy(value) for value in self._record.get("initial").items]

    def terms(self, first: int, last: int) -> list[sp.Expr]:
        """The terms for n = first..last, both included."""
        return [to_sympy(value) for value in _call("Terms", self._record, Range(_read(first), _read(last))).items]

    def __repr__(self) -> str:
        return f"<Recurrence {describe(self._record.get('operator'))}>"


class Limit:
    """lim A(n)/B(n). What does not exist, or was not found, is None."""

    def __init__(self, record: LimitRecord) -> None:
        self._record = record
        self.A, self.B, self.C = (Recurrence(record.parts[name]) for name in "ABC")

    @property
    def miracle(self) -> bool:
        return self._record.limit.miracle

    @property
    def convergence(self) -> Literal["exponential", "subexponential", "slow", "none", "undecided"]:
        return self._record.limit.verdict.kind

    @property
    def alpha(self) -> sp.Expr | None:
        return _expression(self._record.get("alpha"))

    @property
    def closed_form(self) -> sp.Expr | None:
        return _expression(self._record.get("closed_form"))

    def value(self, digits: int = 30) -> Decimal | None:
        return self._figure("value", digits)

    def rate(self, digits: int = 30) -> Decimal | None:
        return self._figure("rate", digits)

    def _figure(self, name: str, digits: int) -> Decimal | None:
        return _decimal(self._record.get(name, arguments.integer(_read(digits), "digits", 1, MAX_DIGITS)))

    def evidence(self, field: str) -> str:
        """How a field of the limit record is known: "proved", "conjectured" and so on."""
        return require_field(self._record, field).evidence(field).value

    def __repr__(self) -> str:
        return f"<Limit with operator {describe(self._record.get('operator'))}>"


_N, _K, _SHIFT = sp.symbols("n k N")


def _range(low: Formula, high: Formula) -> Relation:
    return Relation("=", _K, Range(_read(low), _read(high)))


def apery_limit(summand: Formula, r: int, *, low: Formula = 0, high: Formula = "n") -> Limit:
    """AperyLimit, for a summand in n and k."""
    return Limit(_call("AperyLimit", _read(summand), _N, _range(low, high), _read(r)))


def sum_recurrence(summand: Formula, *, low: Formula = 0, high: Formula = "n", start: int = 0) -> Recurrence:
    """SumRec, for a summand in n, k and any parameters."""
    return Recurrence(_call("SumRec", _read(summand), _N, _range(low, high), _SHIFT, start=_read(start)))


def recurrence_limit(operator: Formula, a: Iterable[Formula], b: Iterable[Formula], *, start: int = 0) -> Limit:
    """RecLimit, for an operator in n and N and the initial values of A and B."""
    initial = (List(tuple(map(_read, values))) for values in (a, b))
    return Limit(_call("RecLimit", _read(operator), _N, _SHIFT, *initial, start=_read(start)))


def zeilberger(summand: Formula) -> tuple[sp.Expr, sp.Expr]:
    """zeil, for a summand in n and k: the operator in N, and the certificate."""
    operator, certificate = _call("zeil", _read(summand), _K, _N, _SHIFT).items
    return to_sympy(operator), to_sympy(certificate)
