"""The article on an irrationality measure."""

from __future__ import annotations

from collections.abc import Iterator

import sympy as sp

from ...engine.evidence import Evidence, weakest
from ...engine.irrationality.measures import Estimate
from ...engine.irrationality.reading import Reading
from ...notation.documents.blocks import NEW_LINE, Block, Document, Grid, Heading, Math, Paragraph
from ...symbolic.expressions.conversion import to_sympy
from ..articles.files import Article
from ..articles.writing import COMMA, EQUALS, call, display, formula, mark, prose, relation, signed, text
from ..limits.records import heading
from ..recurrences.records import MOST_SHOWN_VALUES, Recurrence
from .figures import Figures, linear_forms, size_formula
from .forms import ProvedForms
from .law_notation import legend, written
from .proof_texts import proof_blocks
from .theorem_article import OPENING, theorem_blocks

_FORMS = 4
_SHORT = 13
_LAW_PROOFS = {
    "partial fractions": (
        "A and B are fixed combinations of the residues of the integrand and of the rational part of its integral. "
        "Lemmas I1 to I3 below bound their denominators."
    ),
    "binomials": (
        "Let $L$ be the least common multiple of the integers up to the largest argument of a factorial in the "
        "binomials, and put $t = L*s$. The transform of each factorial is the factorial times factors $1 + b*L*s/j$, "
        "which are units among the power series in $s$ over the integers. Outside its support, a binomial becomes "
        "such a unit times a fixed multiple of $t$ and a value of the beta function, whose denominator divides $L$. "
        "So $L^r$ clears the coefficient of $t^r$, but for the powers in the summand and a polynomial in the index."
    ),
    "forms": "A and B are fixed combinations of the coefficients of the forms below, for which this law is proved.",
    "leading coefficient": (
        "The leading coefficients of the recurrences are constants, and each step divides by nothing else."
    ),
}
_LEMMA = (
    "Let $q(n)$ and $p(n)$ be $B(n)$ and $A(n)$ times the law, made integers by a factor $exp(o(n))$, and let "
    "$r(n) = q(n)*c - p(n)$. Then $r(n)$ is at most $|q(n)|^(epsilon - delta)$ in size, for any "
    "$epsilon > 0$ and large $n$. If $delta > 0$ and $c$ were a "
    "fraction, a fixed multiple of $r(n)$ would be an integer that tends to 0, and so would be 0 from some index on. "
    "So $c$ is irrational. Given a fraction $a/b$, take the first index past which $|r(n)| < 1/(2*b)$, and from there "
    "the first at which $p(n)/q(n)$ is not $a/b$. There $|c - a/b| >= 1/(2*b*|q(n)|)$. If the fraction before it was "
    "$a/b$, then the two differ by at least $1/(b*|q(n)|)$ and by at most $|q(n)|^(2*epsilon - 1 - delta)$. Either way "
    "$|q(n)|^(delta - 2*epsilon) <= b$ for large $b$, so the measure is at most $1 + 1/delta$."
)
_SHARPNESS = (
    "Let $q(n)$ and $p(n)$ be $B(n)$ and $A(n)$ times the law, made integers. The integer "
    "$w(n) = p(n+1)*q(n) - p(n)*q(n+1)$ is not 0, since the recurrence has order 2. As $delta = 1$, it is at most "
    "$|q(n)|^(epsilon)$ in size, for any $epsilon > 0$ and large $n$, and so is the common divisor of $p(n)$ and "
    "$q(n)$. The error $c - A/B$ is the sum of the differences of later quotients. Their ratios tend to a number of "
    "modulus below 1, so the error has the size of the first, which is $|w(n)|/|q(n)*q(n+1)|$."
)


def measure_article(figures: Figures, digits: int) -> Article:
    opening = text(OPENING)
    sections: tuple[Iterator[Block], ...] = (
        _statement(figures, digits),
        _forms(figures),
        _sizes(figures),
        _denominators(figures),
        _links(figures),
    )
    if figures.forms is not None:
        sections = (*sections, _by_theorem(figures.forms))
    elif figures.assessment.theorem and figures.assessment.theorem.theorem == "partial fractions":
        sections = (*sections, proof_blocks("measure"), proof_blocks("integrals"))
    has_measure = figures["measure"].evidence is not Evidence.OPEN
    title = "An irrationality measure" if has_measure else "Linear forms and their denominators"
    return Article(Document("article", title, (opening, *(block for section in sections for block in section))))


def _by_theorem(forms: ProvedForms) -> Iterator[Block]:
    yield Heading("A proof from the formula")
    yield text("The rest of this article proves a measure from the formula alone, with no recurrence.")
    yield from theorem_blocks(forms)


def _statement(figures: Figures, digits: int) -> Iterator[Block]:
    constant, measure, proved = (figures[name] for name in ("constant", "measure", "proved_measure"))
    yield Heading("The statement")
    if (value := constant.at(digits)) is not None:
        yield text("The limit of the quotients A/B below is @", constant.evidence)
        yield display(sp.Symbol("c"), EQUALS if figures.limit.ratio.closed_form else Math(" ~ ", r"\approx"), value)
    claims = [measure] * (measure.evidence is not Evidence.OPEN)
    claims += [proved] * (proved.evidence is Evidence.PROVED and measure.evidence is not Evidence.PROVED)
    subject = figures["number"].at(digits) if figures.forms or figures.limit.ratio.closed_form else formula("c")
    for claim in claims:
        lead = f"{'Theorem' if claim.evidence is Evidence.PROVED else 'Claim'} {mark(claim.evidence)}."
        words = "The number @ is irrational, and its irrationality measure is at most a number that rounds to"
        yield text(
            words if claim.at(2) != claim.at(digits + 2) else words.partition(" a number")[0], subject, lead=lead
        )
        yield display(claim.at(digits))
    if not claims:
        yield text("These quotients give no irrationality measure for it.")
    for remark in figures.remarks():
        yield Paragraph((f"Note that {remark}.",))


def _recurrence(name: str, record: Recurrence) -> Iterator[Block]:
    n, sequence = record.variables.n, record.sequence
    yield text("For @ we have @", relation(n, ">=", record.valid_from), record.status)
    shifts = reversed([(i, poly) for i, poly in enumerate(sequence.operator.coefficients) if poly])
    yield display(
        *signed((record.variables.factored_apart(poly), [call(name, n + i)]) for i, poly in shifts), EQUALS, 0
    )
    yield from _initial_values(name, record)


def _initial_values(name: str, record: Recurrence) -> Iterator[Block]:
    equations = [part for n, value in record.first_values() for part in (COMMA, relation(call(name, n), "=", value))]
    if equations:
        yield text("The initial values @", "begin" if len(record.sequence.initial) > MOST_SHOWN_VALUES else "are")
        yield display(*equations[1:])


def _origin(figures: Figures) -> Iterator[Block]:
    limit = figures.limit
    if limit.B.expression is not None:
        yield display(call("B", limit.B.variables.n), EQUALS, limit.B.expression)
    elif limit.summation is not None:
        ends = limit.entry("range")
        total = sp.Sum(to_sympy(limit.entry("summand")), (ends.left, *map(to_sympy, (ends.right.low, ends.right.high))))
        yield display(call("B", limit.B.variables.n), EQUALS, total)
        if limit.transform:
            power = formula(f"t^({limit.transform.r})")
            yield text("A is the coefficient of @ in the sum of the Zudilin-Straub transform of this summand.", power)
    if parts := heading(limit):
        yield text("@" * len(parts) + ".", *parts)


def _forms(figures: Figures) -> Iterator[Block]:
    limit = figures.limit
    yield Heading("The recurrence and the linear forms")
    yield from _origin(figures)
    yield from _recurrence("B", limit.B)
    if limit.ratio.A.operator == limit.ratio.B.operator:
        yield text("A solves the same recurrence for @.", relation(limit.B.variables.n, ">=", limit.A.valid_from))
        yield from _initial_values("A", limit.A)
    else:
        yield from _recurrence("A", limit.A)
    yield prose("The first linear forms $u(n) = B(n)*c - A(n)$ are")
    lines = [part for n, form in linear_forms(limit, _FORMS) for part in (NEW_LINE, call("u", n), EQUALS, form)]
    yield display(*lines[1:])


def _sizes(figures: Figures) -> Iterator[Block]:
    if (sizes := figures.assessment.sizes) is None:
        return
    n, growth, decay = sp.Symbol("n"), figures["growth"], figures["decay"]
    yield Heading("The sizes")
    yield text("Up to factors @, B has the size @", formula("exp(o(n))"), growth.evidence)
    yield display(size_formula(sizes.growth, n, growth.at(_SHORT)))
    yield text("and the linear forms are at most @", decay.evidence)
    yield display(size_formula(sizes.decay, n, decay.at(_SHORT)))
    if sizes.bound is not None:
        yield text(
            "One simple characteristic root is the largest, and ball arithmetic shows that B lies in a cone around its "
            "direction which the recurrence maps into itself. The linear forms stay outside the cone, so by the "
            "theorems of Perron and Kreuser they grow at most as the next root does. The windows of A and B are "
            "independent, and no outer coefficient vanishes later, so the linear forms do not end in zeros."
        )


def _denominators(figures: Figures) -> Iterator[Block]:
    found, best = figures.assessment, figures.best
    if best is None:
        return
    yield Heading("The denominators")
    evidence = figures["denominators"].evidence
    yield text("Up to a factor @, A and B become integers when multiplied by @", formula("exp(o(n))"), evidence)
    yield from _law(best)
    if isinstance(found.reading, Reading) and best.law_evidence is not Evidence.PROVED:
        yield text(
            "This law was read from the exponents of the primes in terms up to index @. It holds on terms near index "
            "@, which were not used to find it.",
            found.reading.last,
            found.reading.farthest,
        )
    if found.theorem is not None and found.proved is not None:
        if found.proved.law != best.law:
            yield text("A weaker law is @", figures.recurrences)
            yield from _law(found.proved)
        yield prose(_LAW_PROOFS[found.theorem.theorem], lead="Proof.")


def _law(estimate: Estimate) -> Iterator[Block]:
    yield display(written(estimate.law))
    if words := legend(estimate.law):
        yield Paragraph((f"Here {words}.",))


def _sharpness(figures: Figures) -> Iterator[Block]:
    """The bound is all that a measure needs. That it is attained is another claim."""
    evidence = figures["delta"].evidence
    yield text(
        "Let @ be the denominator of A/B. The quality @ of these approximations is in the limit at least @ @.",
        formula("d"),
        formula("-ln(|c - A/B|)/ln(d) - 1"),
        formula("delta"),
        figures.bound_evidence,
    )
    if evidence is not Evidence.OPEN:
        yield text("The quality tends to @ @.", formula("delta"), evidence)
    if evidence is Evidence.PROVED:
        yield prose(_SHARPNESS, lead="Proof.")


def _links(figures: Figures) -> Iterator[Block]:
    sizes, delta = figures.assessment.sizes, figures["delta"]
    if sizes is None or figures.best is None or not figures.exists("delta"):
        return
    yield Heading("Delta and the measure")
    yield text(
        "Multiply B and the linear forms by the law. By the prime number theorem, the logarithm of the bound on the "
        "forms over that of B tends to @, where",
        formula("-delta"),
    )
    yield display(
        sp.Symbol("delta"), Math(" ~ ", r"\approx") if figures.best.exact_delta is None else EQUALS, delta.at(_SHORT)
    )
    yield from _sharpness(figures)
    if figures["measure"].evidence is Evidence.OPEN:
        yield text("As delta is not positive, it says nothing about irrationality.")
        return
    yield prose(_LEMMA)
    links = {
        "the recurrences": figures.limit.status,
        "the value of the limit": figures["constant"].evidence,
        "the growth of B": figures["growth"].evidence,
        "the bound on the linear forms": figures["decay"].evidence,
        "that they do not end in zeros": weakest(sizes.never_zero, figures.recurrences),
        "a law that gives this bound": min(
            figures["denominators"].evidence, figures.bound_evidence, key=list(Evidence).index
        ),
        "so, the measure": figures["measure"].evidence,
    }
    yield Grid(("link", "how it is known"), tuple((link, how.value) for link, how in links.items()), "l")
