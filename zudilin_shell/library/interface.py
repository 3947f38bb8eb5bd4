"""The Python interface: the library's functions, as `public` presents them to programs."""

from . import (
    approximations,
    articles,
    checks,
    growth,
    identification,
    limits,
    peaks,
    sequences,
    sums,
    surveys,
    transforms,
)
from .approximations import ContinuedFraction
from .articles import Article
from .callers import public
from .growth import Asymptotics
from .limit_records import Limit
from .sequences import Recurrence

apery_limit = public(limits.apery_limit)
apply_operator = public(sequences.apply_operator)
article = public(articles.article)
asymptotics = public(growth.asymptotics)
continued_fraction = public(approximations.continued_fraction)
convergence_table = public(approximations.convergence_table)
find_peak = public(peaks.find_peak)
franel_article = public(articles.franel_article)
guess_recurrence = public(sequences.guess_recurrence)
harmonic_coefficient = public(transforms.harmonic_coefficient)
identify = public(identification.identify)
recurrence = public(sequences.recurrence)
recurrence_limit = public(limits.recurrence_limit)
sequence_terms = public(sequences.sequence_terms)
sum_recurrence = public(sums.sum_recurrence)
survey = public(surveys.survey)
t_transform = public(transforms.t_transform)
verify = public(checks.verify)
zeilberger = public(sums.zeilberger)

__all__ = [
    "Article", "Asymptotics", "ContinuedFraction", "Limit", "Recurrence", "apery_limit", "apply_operator", "article",
    "asymptotics", "continued_fraction", "convergence_table", "find_peak", "franel_article", "guess_recurrence",
    "harmonic_coefficient", "identify", "recurrence", "recurrence_limit", "sequence_terms", "sum_recurrence", "survey",
    "t_transform", "verify", "zeilberger",
]  # fmt: skip
