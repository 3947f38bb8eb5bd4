"""Laws whose steps in n/p are narrow, and what is said where none is read."""

import math
from fractions import Fraction

import pytest
from flint import fmpq

from zudilin_shell.engine.algebra.valuations import primes_to
from zudilin_shell.engine.evidence import Evidence
from zudilin_shell.engine.irrationality.denominators import Denominators
from zudilin_shell.engine.irrationality.landmarks import Landmarks
from zudilin_shell.engine.irrationality.laws import Law, Lcm, NoLawError, Window
from zudilin_shell.engine.irrationality.measures import Estimate
from zudilin_shell.engine.irrationality.reading import spread
from zudilin_shell.engine.irrationality.sizes import sizes_of
from zudilin_shell.engine.irrationality.small_primes import with_powers
from zudilin_shell.engine.irrationality.steps import step_law

HATA = "Int(x^(15*n)*(1-x)^(15*n)*y^(14*n)*(1-y)^(14*n)/(1-x*y)^(12*n+1), x = 0..1, y = 0..1)"
RHIN_VIOLA = (
    "Int(x^(16*n)*(1-x)^(15*n)*y^(19*n)*(1-y)^(13*n)*z^(17*n)*(1-z)^(11*n)/(1-(1-x*y)*z)^(18*n+1),"
    " x = 0..1, y = 0..1, z = 0..1)"
)
FIRST_READING = spread(250, 1000, 96)


@pytest.mark.parametrize(("integral", "measure"), [(HATA, 5.60712317), (RHIN_VIOLA, 5.51389063)], ids=["2", "3"])
def test_published_measures_for_zeta(shell, integral, measure):
    """By the first reading. Its test on later terms takes most of the time, and is the same for every law."""
    limit = shell.value(f"AperyLimit(Rec({integral}, n));").result.ratio
    marks, terms, sizes = Landmarks(limit), Denominators(limit).at(FIRST_READING), sizes_of(limit)
    law = with_powers(step_law(terms, marks), terms, marks)
    found = Estimate(law, Evidence.CONJECTURED, sizes.growth, sizes.decay).measure(64)
    assert float(found) == pytest.approx(measure, abs=1e-8)


def landmarks(slopes, offsets):
    marks = object.__new__(Landmarks)
    marks.slopes, marks.reach, marks.offsets, marks.special_primes = slopes, max(slopes), offsets, set()
    return marks


def with_saving(n, low, high):
    """The primes up to 18n, but for those with low <= {n/p} < high."""
    (a, b), (c, d) = low.as_integer_ratio(), high.as_integer_ratio()
    return fmpq(math.prod(p for p in primes_to(18 * n) if not (a * p <= n % p * b and n % p * d < c * p)))


@pytest.mark.parametrize("shift", [0, 3, -2])
def test_a_narrow_step_is_read_wherever_the_index_starts(shift):
    low, high = Fraction(16, 17), Fraction(17, 18)
    terms = {n: with_saving(n + shift, low, high) for n in FIRST_READING}
    marks = landmarks({1, 17, 18}, range(min(0, -2 - shift), max(0, -shift) + 3))
    assert step_law(terms, marks) == Law((Lcm(Fraction(18), 1),), (Window(low, high, -1),))


def test_a_step_without_primes_is_named():
    terms = {n: fmpq(1) for n in range(100, 110)}
    with pytest.raises(NoLawError, match=r"up to n = 109, too few primes p have n/p between \d+/\d+ and \d+/\d+"):
        step_law(terms, landmarks({1, 40, 41}, range(3)))


def test_a_failed_reading_does_not_deny_a_step_function():
    """This one steps at 1/2, where the landmarks allow no step."""
    terms = {n: fmpq(math.prod(p for p in primes_to(n) if 2 * (n % p) < p)) for n in FIRST_READING}
    with pytest.raises(NoLawError, match="up to n = 1,000, none of the step functions of n/p that were tried fits"):
        step_law(terms, landmarks({1}, range(3)))
