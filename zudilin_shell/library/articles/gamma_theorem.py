"""The section that proves the closed form. It follows docs/mathematics.md, with d for the constant called c there."""

from __future__ import annotations

from collections.abc import Iterator

from ...engine.evidence import Evidence
from ...notation.documents.blocks import NEW_LINE, Block, Heading
from .gamma_hypotheses import checked_hypotheses
from .writing import COMMA, Subject, display, formula, mark, prose, text


def gamma_theorem(of: Subject) -> Iterator[Block]:
    """Nothing, unless the hypotheses hold."""
    if of.transform.hypotheses.unmet:
        return
    yield Heading("The closed form")
    if (str(of.n), str(of.k), str(of.t)) != ("n", "k", "t"):
        yield text("In this section @ stand for @, @ and @.", formula("n, k, t"), of.n, of.k, of.t)
    yield from _statement()
    yield from checked_hypotheses(of)
    yield from _proof()
    if of.transform.hypotheses.proves_slow_limit(of.transform.peak.alpha):
        yield prose(
            "The slow definition is a coefficient of the ratio in the second step, at $k = alpha*n + O(1)$. "
            "That ratio tends to $g(t)$ as well, so the slow definition has the same limit."
        )


def _statement() -> Iterator[Block]:
    yield prose(
        "For large $n$, write $F$ as one or more products $P(n,k)*x^k*y^n*prod (a*n+b*k+d)!^e$ with rational $P$. "
        "The transform has $P(n,k+t)$ for $P(n,k)$, and $GAMMA(z+m+b*t)/GAMMA(z+b*t)$ for each factorial, where "
        "$z+m = a*n+b*k+d+1$ with $0 < z <= 1$ and an integer $m$. With $0*ln 0 = 0$, give each product"
    )
    yield display(
        formula("sigma = sum e*a"),
        COMMA,
        formula("Q(u) = x*prod (a+b*u)^(e*b)"),
        NEW_LINE,
        formula("phi(u) = ln|y| + u*ln|x| + sum e*(a+b*u)*ln|a+b*u|"),
    )
    yield prose(
        "As $n$ grows, the range of $k/n$ tends to an interval. A peak is a product with a point $alpha$ of that "
        "interval at which $sigma$ is largest and, subject to that, $phi(alpha)$ is largest. The hypotheses are:"
    )
    hypotheses = (
        "The interval has a positive length, each product has $sum e*b = 0$, and there are finitely many peaks.",
        "At each peak, each factorial with $b <> 0$ has $a+b*alpha <> 0$, and $a+b*alpha > 0$ if $d$ is an integer. "
        "No factorial with $b = 0$ is that of a negative integer. Factorials that cancel count here too.",
        "At each peak, $Q(alpha) = 1$.",
        "At each peak, the forms of highest degree in the numerator and the denominator of $P$ are not 0 at "
        "$(n,k) = (1,alpha)$.",
        "For each large $n$ the products have one sign at all peaks, and all peaks have the same function $g$ below. "
        "In it, a factorial with $a+b*alpha < 0$ has $(1-z,-b,-e)$ for $(z,b,e)$.",
    )
    for number, hypothesis in enumerate(hypotheses, 1):
        yield prose(hypothesis, f"({number})")
    yield display(formula("g(t) = |x|^(-t)*prod (GAMMA(z)/GAMMA(z+b*t))^e"))
    yield prose(
        "Under (1) to (5), $B(n) <> 0$ for large $n$, and for every $r$, $A(n)/B(n)$ tends to the coefficient "
        "of $t^r$ in $g(t)$.",
        f"Theorem {mark(Evidence.PROVED)}.",
    )


def _proof() -> Iterator[Block]:
    yield prose(
        "Let $T$ be the transform of one product. Choose $rho > 0$ so small that, for $0 < |t| <= rho$, no $z+b*t$ "
        "with $b <> 0$ is an integer, and $P(n,k+t)$ has no pole for integers $k$ and large $n$. That is possible "
        "because each factor of the denominator of $P$ is a polynomial in one integer combination of $n$ and $k$, "
        "and has finitely many roots. For the same reason each factor stays away from 0 on the circle $|t| = rho$. "
        "All estimates are uniform on that circle and over the range of $k$.",
        "Proof.",
    )
    yield prose(
        "First, the size. We have $ln|GAMMA(z+m+b*t)| = m*ln|m| - m + O(ln n)$: for $m >= 0$ by Stirling's formula, "
        "and for $m < 0$ by the reflection formula too, since $|sin Pi*(z+m+b*t)|$ is free of $m$ and not 0. "
        "Moving $m$ by $O(1)$, to $a*n+b*k$, changes that by $O(ln n)$. So by (1),"
    )
    yield display(formula("ln|T(n,k,t)/P(n,k+t)| = sigma*(n*ln n - n) + n*phi(k/n) + O(ln n)"))
    yield prose(
        "As $|P(n,k+t)|$ is at most a power of $n$, the right side bounds $ln|T|$. It bounds the product itself too, "
        "even where that is not $T(n,k,0)$: a binomial or rising factorial that is not 0 is a quotient of finite "
        "factorials, as it stands or reflected, and reflection keeps $sigma$ and $phi$ because $m*ln|m| - m$ is odd. "
        "Let $W(n)$ be $exp(sigma*(n*ln n - n) + n*phi(alpha))$ at the peaks."
    )
    yield prose(
        "Second, call the terms of a peak with $|k/n - alpha| <= delta$ its window. For small $delta$ and large $n$, "
        "(2) makes each $m$ with $b <> 0$ of the order of $n$ in the window, and the product equal to $T(n,k,0)$. "
        "By (4) it is not 0, and $P(n,k+t)/P(n,k)$ tends to 1. For positive $m$, $GAMMA(z+m+b*t)/GAMMA(z+m)$ is "
        "$m^(b*t)*(1+o(1))$. For negative $m$, the transform of the factorial is "
        "$(-1)^m*GAMMA(1-z-b*t)/GAMMA(1-z-m-b*t)$. The powers of $n$ cancel by (1), which leaves"
    )
    yield display(formula("T(n,k,t)/T(n,k,0) = g(t)*|Q(k/n)|^t*(1+o(1))"))
    yield prose(
        "Given $epsilon > 0$, by (3) there is a $delta$ for which this is within $epsilon$ of $g(t)$ for large $n$. "
        "Likewise $T(n,k+1,0)/T(n,k,0) = Q(k/n) + o(1) > 0$. So the terms of a window have one sign, and by (5) so "
        "have those of all windows."
    )
    yield prose(
        "Third, let $S(n)$ be the sum of the products over the windows. It includes a term with "
        "$k = alpha*n + O(1)$, so $|S(n)|$ is at least $W(n)$ over a power of $n$. Each $phi$ is continuous, so the "
        "$O(n)$ terms outside the windows, and their transforms, are exponentially smaller than $W(n)$. Hence "
        "$B(n) = S(n)*(1+o(1))$, and the sum of the transform is within $(epsilon+o(1))*|S(n)|$ of $g(t)*S(n)$. So "
        "that sum over $B(n)$ tends to $g(t)$ uniformly on the circle. Neither has a pole in $0 < |t| <= rho$, so "
        "Cauchy's formula gives the same for each coefficient. That proves the theorem."
    )
