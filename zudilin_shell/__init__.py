"""Apéry limits. The names in `__all__` are the whole public Python interface."""

from typing import TYPE_CHECKING, Any

from . import library
from .errors import ZudilinError
from .notes import ZudilinWarning

if TYPE_CHECKING:
    from .library.interface import (
        Article,
        Asymptotics,
        ContinuedFraction,
        Irrationality,
        Limit,
        Recurrence,
        algebraic_differential_equation,
        almkvist_zeilberger,
        apery_limit,
        apply_operator,
        article,
        asymptotics,
        best_measure,
        closed_form,
        coefficient_recurrence,
        companions,
        continued_fraction,
        convergence_table,
        differential_equation,
        find_peak,
        formula,
        franel_article,
        generating_function_equation,
        guess_recurrence,
        harmonic_coefficient,
        identify,
        irrationality,
        matrix_limit,
        minimal_recurrence,
        pcf,
        prove,
        recurrence,
        recurrence_limit,
        sequence_recurrence,
        sequence_terms,
        series_limit,
        sum_recurrence,
        survey,
        t_transform,
        theta_recurrence,
        trajectory,
        value,
        verify,
        zeilberger,
    )

__version__ = "0.1.0"
__all__ = [
    "Article", "Asymptotics", "ContinuedFraction", "Limit", "Recurrence", "ZudilinError", "ZudilinWarning",
    "apery_limit", "apply_operator", "article", "asymptotics", "companions", "continued_fraction",
    "convergence_table", "find_peak", "franel_article", "guess_recurrence", "harmonic_coefficient", "identify",
    "pcf", "recurrence", "recurrence_limit", "sequence_terms", "series_limit", "sum_recurrence", "survey",
    "t_transform", "theta_recurrence", "verify", "zeilberger",
    "almkvist_zeilberger", "sequence_recurrence", "value", "irrationality", "Irrationality",
    "closed_form", "minimal_recurrence", "prove", "formula", "matrix_limit", "trajectory", "best_measure",
    "algebraic_differential_equation", "coefficient_recurrence", "differential_equation",
    "generating_function_equation",
]  # fmt: skip


def __getattr__(name: str) -> Any:
    # The command imports this package too, and must not wait for SymPy.
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(library.interface, name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
