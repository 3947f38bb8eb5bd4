"""Verify for an irrationality record."""

from __future__ import annotations

from collections.abc import Iterator

from flint import fmpq

from ...engine.constants.decimals import DecimalFloat
from ...engine.evidence import Evidence
from ...engine.irrationality.far_checks import far_faults, law_faults
from ...engine.irrationality.laws import NoLawError
from ...engine.irrationality.measures import Estimate
from ...symbolic.balls import numerics
from ...symbolic.expressions.conversion import exactly, from_sympy
from ...symbolic.numbers import DEFAULT_DIGITS, is_algebraic, is_symbolic
from ..limits.stated import as_limit
from ..results import Entry, Result, describe_entry
from .figures import Figures, delta_figure, measure_figure
from .law_notation import read_notation
from .numbers import plainest

_CONSTANT_DIGITS = 50


def irrationality_faults(record: Result) -> Iterator[str]:
    """What is wrong with its own fields. The limit record in it is checked as any other is."""
    figures = Figures(as_limit(record.entry("limit")))
    yield from _constant_faults(record.entry("constant"), figures)
    if record.has("number") and is_symbolic(constant := record.entry("constant")):
        yield from differences("number", record.entry("number"), from_sympy(plainest(exactly(constant))))
    for name in ("growth", "decay", "factorial_powers"):
        if record.has(name):
            yield from differences(name, record.entry(name), figures[name].at(digits_of(record.entry(name))))
    for prefix in ("", "proved_"):
        if record.has(*(prefix + name for name in ("denominators", "delta", "measure"))):
            try:
                yield from _chain_faults(record, prefix, figures)
            except NoLawError as error:
                yield f"{prefix}denominators cannot be checked: {error}"


def digits_of(value: Entry) -> int:
    return value.digits if isinstance(value, DecimalFloat) and value.mantissa else DEFAULT_DIGITS


def differences(name: str, stated: Entry, fresh: Entry) -> Iterator[str]:
    if stated != fresh:
        shown = (
            ", ".join(map(describe_entry, x)) if isinstance(x, tuple) else describe_entry(x) for x in (stated, fresh)
        )
        yield "{} is {}, and should be {}".format(name, *shown)


def _constant_faults(stated: Entry, figures: Figures) -> Iterator[str]:
    ratio = figures.limit.ratio
    if isinstance(stated, DecimalFloat) or stated is None:
        yield from differences("constant", stated, ratio.value(digits_of(stated)))
    elif not is_algebraic(stated) or not numerics.is_constant(exactly(stated)):
        yield f"constant is {describe_entry(stated)}, which is not a number"
    elif (value := ratio.value(_CONSTANT_DIGITS)) is not None:
        named = numerics.evalf(stated, _CONSTANT_DIGITS + 5)
        unit = fmpq(10) ** (value.exponent if value.mantissa else -_CONSTANT_DIGITS)
        if not isinstance(named, DecimalFloat) or abs(named.exact - value.exact) > unit:
            yield f"the constant {describe_entry(stated)} differs from the limit of A/B"


def _chain_faults(record: Result, prefix: str, figures: Figures) -> Iterator[str]:
    """The stated law against further terms, and delta and the measure against that law."""
    text, delta, measure = (record.entry(prefix + name) for name in ("denominators", "delta", "measure"))
    law, sizes = read_notation(text), figures.assessment.sizes
    decay = sizes and (sizes.bound if prefix else sizes.decay)
    if law is None or sizes is None or decay is None:
        if text is not None and law is None:
            yield f"{prefix}denominators is {describe_entry(text)}, which is not the notation of a law"
        elif (text, delta, measure) != (None, None, None):
            yield f"{prefix}delta and {prefix}measure need a law, and linear forms that are not 0"
        return
    estimate = Estimate(law, Evidence.STATED, sizes.growth, decay)
    is_bound = bool(prefix) or (record.has("proved_denominators") and record.entry("proved_denominators") == text)
    if faults := list(law_faults(figures.assessment, law, is_bound=is_bound)):
        yield from (f"{prefix}denominators is wrong: {fault}" for fault in faults)
        return
    yield from differences(prefix + "delta", delta, delta_figure(estimate)(digits_of(delta)))
    if measure is not None or not prefix:  # A proved measure is left out if the constant's name is not proved.
        is_allowed = not (estimate.is_impossible or figures.assessment.fraction is not None)
        yield from differences(
            prefix + "measure", measure, measure_figure(estimate)(digits_of(measure)) if is_allowed else None
        )
    yield from far_faults(figures.assessment, estimate, is_bound=is_bound)
