"""The Python interface: the library's functions, as `public` presents them to programs."""

from ..notation import pasted
from . import articles, identities, searches, surveys, values
from .articles import Article
from .callers import public
from .checks import fields
from .irrationality.records import Irrationality
from .irrationality.records import irrationality as _irrationality
from .limits import (
    approximations,
    fractions_and_series,
    growth,
    identification,
    matrix_limits,
    peaks,
    sources,
    trajectories,
    transforms,
)
from .limits.approximations import ContinuedFraction
from .limits.growth import Asymptotics
from .limits.records import Limit
from .recurrences import differential_equations, formulas, given, sums
from .recurrences.records import Recurrence

algebraic_differential_equation = public(differential_equations.algebraic_differential_equation)
almkvist_zeilberger = public(formulas.almkvist_zeilberger)
apery_limit = public(sources.apery_limit)
apply_operator = public(given.apply_operator)
article = public(articles.article)
asymptotics = public(growth.asymptotics)
best_measure = public(searches.best_measure)
closed_form = public(identities.closed_form)
coefficient_recurrence = public(differential_equations.coefficient_recurrence)
companions = public(sources.companions)
continued_fraction = public(approximations.continued_fraction)
convergence_table = public(approximations.convergence_table)
differential_equation = public(differential_equations.differential_equation)
find_peak = public(peaks.find_peak)
formula = public(pasted.formula)
franel_article = public(articles.franel_article)
generating_function_equation = public(differential_equations.generating_function_equation)
guess_recurrence = public(given.guess_recurrence)
harmonic_coefficient = public(transforms.harmonic_coefficient)
identify = public(identification.identify)
irrationality = public(_irrationality)
matrix_limit = public(matrix_limits.matrix_limit)
minimal_recurrence = public(identities.minimal_recurrence)
pcf = public(fractions_and_series.pcf)
prove = public(identities.prove)
recurrence = public(given.recurrence)
recurrence_limit = public(sources.recurrence_limit)
sequence_recurrence = public(formulas.sequence_recurrence)
sequence_terms = public(given.sequence_terms)
series_limit = public(fractions_and_series.series_limit)
sum_recurrence = public(sums.sum_recurrence)
survey = public(surveys.survey)
t_transform = public(transforms.t_transform)
theta_recurrence = public(given.theta_recurrence)
trajectory = public(trajectories.trajectory)
value = public(values.value)
verify = public(fields.verify)
zeilberger = public(sums.zeilberger)

__all__ = [
    "Article", "Asymptotics", "ContinuedFraction", "Limit", "Recurrence", "apery_limit", "apply_operator",
    "article", "asymptotics", "companions", "continued_fraction", "convergence_table", "find_peak",
    "franel_article", "guess_recurrence", "harmonic_coefficient", "identify", "pcf", "recurrence",
    "recurrence_limit", "sequence_terms", "series_limit", "sum_recurrence", "survey", "t_transform",
    "theta_recurrence", "verify", "zeilberger",
    "almkvist_zeilberger", "sequence_recurrence", "value", "irrationality", "Irrationality",
    "closed_form", "minimal_recurrence", "prove", "formula", "matrix_limit", "trajectory", "best_measure",
    "algebraic_differential_equation", "coefficient_recurrence", "differential_equation",
    "generating_function_equation",
]  # fmt: skip
