"""The article on a measure that a theorem gives: the data of these forms, and then the lemmas with their proofs."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import accumulate, islice

import sympy as sp
from flint import acb, arb, ctx, fmpq, fmpq_poly, fmpz_poly

from ...engine.algebra.gaussians import Gaussian
from ...engine.algebra.rings import K, N
from ...engine.constants.decimals import decimal_of_ball, to_decimal
from ...engine.evidence import Evidence
from ...engine.integration.integrands import X
from ...engine.irrationality.contours.half_plane import HalfPlane
from ...engine.irrationality.contours.landscapes import Contour
from ...engine.irrationality.contours.plane import Plane
from ...engine.irrationality.integrals.gauss_norms import PieceNorms
from ...engine.irrationality.integrals.pieces import IntegralPiece
from ...engine.irrationality.integrals.savings import IntegralSavings
from ...engine.irrationality.integrals.theorem import IntegralTheorem, simple_numerators
from ...engine.irrationality.series.theorem import SeriesTheorem
from ...engine.irrationality.theorems import ContourSize
from ...engine.summation.rational.bands import Mark
from ...notation.documents.blocks import Block, Document, Grid, Heading, Paragraph
from ...notation.shown import Shown
from ...symbolic.expressions.conversion import from_sympy, rational
from ...symbolic.expressions.variables import Variables
from ..articles.files import Article
from ..articles.writing import EQUALS, display, mark, text
from .figures import measure_figure
from .forms import ProvedForms
from .law_notation import legend, shortened_law
from .numbers import plainest
from .proof_texts import passage, proof_blocks, typeset

_DIGITS = 13
_MOST_ROWS, _ROWS_IN_A_TABLE = 300, 36
_MOST_FACTORS = 400
_n, _t, _x = sp.symbols("n t x")
OPENING = "This article was computed by zudilin-shell. A mark in square brackets says how each claim is known."


def theorem_article(forms: ProvedForms, digits: int) -> Article:
    title = "An irrationality measure" if forms.theorem.estimate.is_positive else "Linear forms and their denominators"
    return Article(Document("article", title, (text(OPENING), *_statement(forms, digits), *theorem_blocks(forms))))


def theorem_blocks(forms: ProvedForms) -> Iterator[Block]:
    theorem = forms.theorem
    topics = ["integrals"] if isinstance(theorem, IntegralTheorem) else ["series"]
    topics += ["barnes"] * (isinstance(theorem, SeriesTheorem) and theorem.tail.is_continued)
    for topic in ("measure", *topics, *["beukers"] * (forms.single != forms.formula)):
        yield from proof_blocks(topic)
    yield Heading("The forms")
    yield (
        text("With the index @, which is called @ below, the forms are", forms.n, _n)
        if forms.n != _n
        else text("The forms are")
    )
    yield display(forms.formula)
    if isinstance(theorem, IntegralTheorem):
        yield from _integral(forms, theorem)
    else:
        assert isinstance(theorem, SeriesTheorem)
        yield from _series(forms, theorem)
    yield from _conclusion(forms)


def _statement(forms: ProvedForms, digits: int) -> Iterator[Block]:
    estimate, number = forms.theorem.estimate, plainest(forms.constant)
    yield Heading("The statement")
    if estimate.is_positive:
        words = "The number @ is irrational, and its irrationality measure is at most a number that rounds to"
        yield text(words, number, lead=f"Theorem {mark(Evidence.PROVED)}.")
        yield display(typeset(str(measure_figure(estimate)(digits))))
    else:
        yield text("These forms give no irrationality measure for @.", number)
    yield text(
        "The next sections prove general lemmas. Those from the section on the forms on apply them. "
        "Each decimal is rounded from an enclosure in ball arithmetic, and all other figures are exact."
    )


def _decimal(ball: arb, digits: int = 8) -> str:
    return "0" if ball.contains(0) else str(decimal_of_ball(ball, digits) or decimal_of_ball(ball.mid(), digits))


def _complex(re: str, im: str) -> str:
    return (
        re if im == "0" else f"{re}{'' if im[0] == '-' else '+'}{im}i".removeprefix("0+").replace("0-", "-", re == "0")
    )


def _short(value: fmpq) -> str:
    """A decimal if it is one."""
    places = next((i for i in range(1, 30) if (value * 10**i).q == 1), 0) if value.q != 1 else 0
    digits = str(abs((value * 10**places).p)).rjust(places + 1, "0")
    return f"{'-' * (value < 0)}{digits[:-places]}.{digits[-places:]}" if places else str(value)


def _point(point: Gaussian) -> str:
    return _complex(*map(_short, point.parts))


def _polynomial(poly: fmpz_poly | fmpq_poly) -> sp.Expr:
    return sp.Add(*(rational(c) * _x**i for i, c in enumerate(fmpq_poly(poly).coeffs())))


def _latex(expression: sp.Expr) -> str:
    return Shown(from_sympy(expression)).latex


def _prefactor(forms: ProvedForms) -> Iterator[Block]:
    front = forms.theorem.prefactor
    factor = rational(front.base) ** _n * sp.Mul(*(sp.factorial(a * _n) ** e for a, e in front.factorials))
    left_out = "a constant and a rational function of $n$" + ", and for factorials of fractions" * front.is_partial
    if factor == 1:
        yield passage(f"The forms are $B_nc-A_n$, but for {left_out}.")
    else:
        yield passage(
            f"But for {left_out}, the forms are $B_nc-A_n$ times the factor below. From here on, $A_n$ and $B_n$ "
            "include it."
        )
        yield display(factor)


def _tables(header: tuple[str, ...], rows: Iterable[tuple[str, ...]]) -> Iterator[Block]:
    """A table in LaTeX cannot be broken across pages."""
    shown = list(islice(rows, _MOST_ROWS + 1))
    for first in range(0, min(len(shown), _MOST_ROWS), _ROWS_IN_A_TABLE):
        part = shown[first : min(first + _ROWS_IN_A_TABLE, _MOST_ROWS)]
        yield Grid(header, tuple(tuple(x if x.isalpha() else typeset(x) for x in row) for row in part), "l")
    if shown[_MOST_ROWS:]:
        yield text("The further rows follow by the same rule.")


def _contour(contour: Contour, subject: str) -> Iterator[Block]:
    with ctx.workprec(128):
        level = _decimal(contour.log(), _DIGITS)
    yield passage(f"For {subject}, the height stays below $@$ on", _short(contour.ceiling))
    for weight, points, ray in contour.polygons:
        ends = [*map(_point, points), *([] if ray is None else [r"i\infty" if ray.im else r"\infty"])]
        chain = r"\to\allowbreak ".join(ends)
        yield display(typeset(chain if weight == 1 else rf"({weight})\cdot({chain})"))
    yield passage("The largest critical value below that is $@$.", level)


def _critical_values(landscape: Plane | HalfPlane) -> Iterator[Block]:
    def place(x: acb | None) -> str:
        return r"\infty" if x is None else _complex(_decimal(x.real), _decimal(x.imag))

    with ctx.workprec(128):
        points = sorted(landscape.critical_points(), key=lambda item: float(item[1]))
        rows = dict.fromkeys((place(x), _decimal(height, _DIGITS)) for x, height in points)
    yield from _tables(("point", "critical value"), rows)


def _law(forms: ProvedForms) -> Iterator[Block]:
    law = forms.theorem.law
    yield passage("So, but for a factor $e^{o(n)}$, the fractions $A_n$ and $B_n$ become integers when multiplied by")
    yield display(shortened_law(law, _MOST_FACTORS))
    if words := legend(law):
        yield Paragraph((f"Here {words}.",))


def _integral(forms: ProvedForms, theorem: IntegralTheorem) -> Iterator[Block]:
    for piece in theorem.pieces:
        yield from _piece(piece, theorem)
    yield text("So the constant is")
    yield display(sp.Symbol("c"), EQUALS, forms.constant)
    yield from _prefactor(forms)
    yield Heading("The denominators")
    for piece in theorem.pieces:
        yield from _integral_savings(piece)
    yield from _law(forms)
    shift, value, modulus, multiple = theorem.witness
    yield Heading("The forms do not vanish")
    yield passage(
        r"In Lemma I4 take $r=@$ and $\kappa=@$. Modulo the prime $@$, with the lesser square root of $-1$ for $i$, "
        "the number $W$ is $@$. So it is not 0.",
        *(shift, multiple, modulus, value),
    )
    yield Heading("The sizes")
    for contour in theorem.decay.contours:
        plane = contour.landscape
        assert isinstance(plane, Plane)
        yield passage(r"The height is $\ln|F|$. The saddle points are the roots of")
        yield display(_polynomial(plane.saddle_polynomial))
        yield from _critical_values(plane)
        yield from _contour(contour, "the integral, in Lemma I5")
        for loop in (each for each in theorem.growth.contours if each.landscape is plane):
            yield from _contour(loop, "a residue")


def _piece(piece: IntegralPiece, theorem: IntegralTheorem) -> Iterator[Block]:
    integrand = piece.integrand
    base = sp.Mul(*(sp.Pow(_polynomial(f), a) for f, a, _ in integrand.powers), rational(integrand.scale))
    rest = Variables(((X, _x), (N, _n))).factored(integrand.polynomial)
    rest *= sp.Mul(*(_polynomial(f) ** c for f, _, c in integrand.powers))
    paths = [
        f"{_point(a)}" + r"\to " + (_point(b) if ray is None else rf"{'-' * (ray.parts[0] < 0)}\infty")
        for _, a, b, ray in piece.legs
    ]
    paths = [
        path if leg.weight == 1 else rf"({leg.weight})\cdot({path})"
        for leg, path in zip(piece.legs, paths, strict=True)
    ]
    yield passage(
        r"Up to a factor that is free of $x$, integrate $\omega_n=@\cdot F^n\,dx$ over $@$, where",
        rf"\left({_latex(rest)}\right)",
        r",\ ".join(paths),
    )
    yield display(sp.Symbol("F"), EQUALS, base)
    centre, order, power = integrand.symmetry
    if order > 1:
        yield passage(
            "With $y=@$, the integrand is $y^{@}$ times a function of $y^{@}$.",
            _latex(_x - rational(centre)),
            power,
            order,
        )
    if integrand.is_regular_at_infinity:
        yield passage("The integrand is $O(x^{-2})$.")
    numerators, below = simple_numerators(integrand)
    fractions = ", ".join(f"${_latex(_polynomial(above) / _polynomial(below))}$" for above in numerators)
    unit = " times $i$" * bool(theorem.unit.im)
    yield passage(
        f"Its simple fractions are a combination of @, whose integrals are fractions{unit} times one constant."
        if numerators
        else "It has no simple fractions@.",
        fractions,
    )


def _integral_savings(piece: IntegralPiece) -> Iterator[Block]:
    integrand, norms = piece.integrand, PieceNorms(piece)
    rule = IntegralSavings(integrand)
    parts = [
        rf"{weight if weight > 1 else ''}\{{{slope}\xi\}}" for slope, weight in sorted(rule.weights.items()) if slope
    ]
    yield passage(
        "Here $M=@$, so by Lemma I1 a regular prime is needed at most once, and only if $p<@n$.", *[rule.reach] * 2
    )
    quotient = rf"\lfloor{rule.central}\xi\rfloor{'-1' * rule.central_lag}" if rule.central else -rule.central_lag
    congruence = rf"$j\ge1$ is least with $(j+q)p\equiv{rule.power + 1}\pmod{{{rule.order}}}$, for $q={quotient}$"
    threshold = "$j=1$" if rule.order == 1 else congruence
    yield passage(
        r"By Lemma I2 it is not needed if $\xi=n/p$ has $@<j$, where @.",
        "+".join([*parts, *[str(rule.fixed)] * bool(rule.fixed)]),
        threshold,
    )
    if primes := sorted(norms.bad_primes()):
        yield passage(
            "In Lemma I3, only the primes below can have $s\\ne0$. Each row has the disc with the largest norm "
            "at that prime, where the ends are those of the paths or of their symmetric form, whichever gives less."
        )
        discs = ((p, *norms.worst_disc(p)) for p in primes)
        yield from _tables(
            ("p", "s", "centre", "radius"),
            ((str(p), str(s), _latex(_element(x, norms)), f"{p}^{{{-r}}}") for p, s, x, r in discs),
        )


def _element(x: fmpq_poly, norms: PieceNorms) -> sp.Expr:
    root = norms.field.root
    return sp.expand(rational(x[0]) + rational(x[1]) * (sp.sqrt(norms.field.d) - rational(root[0])) / rational(root[1]))


def _mark(place: Mark) -> str:
    return _latex(place.slope * _n + sp.Integer(place.offset))


def _series(forms: ProvedForms, theorem: SeriesTheorem) -> Iterator[Block]:
    function, j = theorem.function, theorem.j
    if forms.single != forms.formula:
        yield text("By Lemma D or T, for large indices that is")
        yield display(forms.single)
    sums = f"$I_{{{j}}}$" if theorem.order else f"$I_{{{j}}}+cI_{{{theorem.lower[0]}}}$"
    opening = "By Lemma B, with $-t$ for $t$ if the poles lie to the right, up" if theorem.tail.is_continued else "Up"
    polynomial = _latex(Variables(((K, _t), (N, _n))).factored(function.polynomial))
    yield passage(
        f"{opening} to a factor in front this is {sums}, with $z=@$, "
        "$k_0=@$ and $P=@$. The degree of $R$ is $@$, and its marks are",
        *(theorem.z, _mark(theorem.tail.start), polynomial, _mark(function.degree)),
    )
    orders = accumulate(jump for _, jump in function.jumps)
    rows = ((_mark(x), str(jump), str(order)) for (x, jump), order in zip(function.jumps, orders, strict=True))
    yield from _tables(("mark", "jump", "order from there on"), rows)
    for i in range(1, theorem.pole_order + 1):
        if reason := theorem.vanishing(i):
            yield passage(r"By the @ of $R$, we have $\beta_{@}=0$.", reason, i)
    yield text("So the constant is")
    yield display(sp.Symbol("c"), EQUALS, forms.constant)
    yield from _prefactor(forms)
    yield Heading("The denominators")
    yield from _series_savings(theorem)
    yield from _law(forms)
    yield Heading("The forms do not vanish")
    yield passage("In Lemma S6 take $r=@$. Then $W$ is not 0:", theorem.witness.shift)
    yield display(sp.Symbol("W"), EQUALS, theorem.witness.value)
    yield Heading("The sizes")
    subjects = ("the forms, in Lemma S8", rf"$\beta_{{{theorem.order}}}$" if theorem.order else "$B_n$")
    for size, subject in zip((theorem.decay, theorem.growth), subjects, strict=True):
        (contour,) = size.contours
        plane = contour.landscape
        assert isinstance(plane, HalfPlane)
        above, below = (_latex(sp.factor(_polynomial(side))) for side in plane.sides)
        mirror = " and $-t$ for $t$" * (plane.size != abs(theorem.z))
        yield passage(
            rf"With $\mu=@${mirror}, the critical points are the slopes and the roots of $@=\pm @$.",
            plane.sines,
            above,
            below,
        )
        yield from _critical_values(plane)
        yield from _contour(contour, subject)


def _series_savings(theorem: SeriesTheorem) -> Iterator[Block]:
    savings = theorem.savings
    yield passage(
        "The zone runs from $@$ to $@$. In the table, $x$ runs from the value in one row to that in the next, and last "
        "to 1. At $n/p=x$, the row has the valuation of the factorials in front, the least level, and what Lemma S2 or "
        "S3 gains. Then comes the exponent that these give for $p$, which also holds at $x+1$, $x+2$ and so on, and "
        "last the exponent at $x$ itself, where Lemma S4 can lower it.",
        *map(_mark, savings.zone),
    )
    rows = (tuple(map(str, (low, *reason[:3], *savings.exponents(reason)))) for low, reason in savings.reasons)
    yield from _tables(("x", "in front", "level", "gain", "exponent", "at x"), rows)
    if theorem.law.powers:
        yield passage("Lemma S5 gives the powers of the primes in $z$, in $1-z$ and in the factor in front.")


def _conclusion(forms: ProvedForms) -> Iterator[Block]:
    estimate = forms.theorem.estimate

    def figure(size: ContourSize) -> str:
        return _decimal(size.log(), _DIGITS)

    with ctx.workprec(128):
        rate, growth, decay = (
            _decimal(estimate.law.rate(), _DIGITS),
            figure(forms.theorem.growth),
            figure(forms.theorem.decay),
        )
    power = forms.theorem.growth.factorial
    scale, inverse = (f"n!^{{{sign * power}}}" * bool(power) for sign in (1, -1))
    yield Heading("The bound")
    yield passage(
        r"By Lemma P, the multiplier is $L_n=@e^{gn+o(n)}$ with $g=@$. By Stirling's formula for the factor in front, "
        r"$|B_n|\le @e^{bn+o(n)}$ with $b=@$, and the forms are at most $@e^{an+o(n)}$ with $a=@$.",
        *(inverse, rate, scale, growth, scale, decay),
    )
    if not estimate.is_positive:
        yield passage("As $a+g$ is not negative, nothing follows about irrationality.")
        return
    measure = to_decimal(estimate.measure, _DIGITS, 256)
    yield passage(
        r"Lemma M applies with $\sigma=b+g$ and $\tau=-a-g>0$. It gives the measure $1+\sigma/\tau=@$.", measure
    )
