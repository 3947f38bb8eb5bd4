"""What the language does with formulas: building, rewriting, evaluating and printing."""

from .algebra.equations import linear_solution, reversion, roots
from .algebra.manipulation import (
    by_powers,
    coefficient,
    constant_value,
    degree,
    fraction_part,
    has_series,
    operands,
    order_term,
    rewrite,
    root_of,
    series_order,
    without_order,
)
from .algebra.matrices import determinant, matrix_power, matrix_product
from .algebra.polynomial_parts import collected, divided, monomials
from .algebra.rounding import signum, whole_part
from .balls.numerics import evalf, sign_of_difference
from .calculus.analysis import differentiated, limit, require_power_series, total_degree_series, waiting_derivative
from .calculus.series_of_sums import series
from .calculus.substitution import coefficient_at, form_over, note_binomials, substitute
from .expressions.atoms import CALLS
from .expressions.conversion import exactly, from_sympy, to_sympy
from .expressions.inert import FORMS, BoundForm, has_forms, is_form
from .expressions.local_symbols import global_names, renamed
from .expressions.printing import expression_text
from .expressions.unknowns import derivative_at, unknown_call, unknown_parts
from .functions.building import add, apply, multiply, named, power, symbol_name, unknown_function
from .functions.cases import piecewise
from .functions.hypergeometric import agm, hypergeometric, meijer_g
from .functions.implicit import checked_solution

__all__ = [
    "BoundForm", "CALLS", "FORMS", "add", "agm", "apply", "by_powers", "coefficient", "coefficient_at", "collected",
    "constant_value", "degree", "differentiated", "divided", "evalf", "expression_text", "form_over", "fraction_part",
    "from_sympy", "global_names", "has_forms", "has_series", "hypergeometric", "is_form", "limit",
    "linear_solution", "monomials", "multiply", "named", "note_binomials", "operands", "order_term", "piecewise",
    "power", "renamed", "require_power_series", "reversion", "rewrite", "root_of",
    "roots", "series", "series_order", "sign_of_difference", "signum", "substitute", "symbol_name", "to_sympy",
    "total_degree_series", "unknown_function", "waiting_derivative", "whole_part", "without_order",
    "determinant", "matrix_power", "matrix_product", "meijer_g", "derivative_at", "checked_solution", "exactly",
    "unknown_call", "unknown_parts",
]  # fmt: skip
