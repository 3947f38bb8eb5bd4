"""zeil: the identity that it claims, evaluated apart from the product's own check."""

from dataclasses import replace

import pytest
import sympy as sp
from hypothesis import assume, given

from zudilin_shell import ZudilinError, zeilberger
from zudilin_shell.engine.summation import telescoping
from zudilin_shell.engine.summation.summands import transform_form
from zudilin_shell.engine.summation.telescoping import certifies, telescope
from zudilin_shell.symbolic.reading.summands import read_summand

from .oracle import tame_summands

n, k, N = sp.symbols("n k N")


@given(tame_summands)
def test_random_certificates(summand):
    operator, certificate = zeilberger(str(summand))
    at_n, at_k = 53, 11
    assume(summand(at_n, at_k) != 0)
    coefficients = sp.Poly(operator.subs(n, at_n), N).all_coeffs()[::-1]
    left = sum(c * summand(at_n + i, at_k) for i, c in enumerate(coefficients))
    after, before = (certificate.subs({n: at_n, k: j}) * summand(at_n, j) for j in (at_k + 1, at_k))
    assert coefficients[-1] != 0
    assert left == after - before


@pytest.mark.parametrize("s", range(1, 9))
def test_franel_orders(shell, s):
    """Franel conjectured, and Stoll and Straub and Zudilin proved, that the order is floor((s+1)/2)."""
    assert shell(f"degree(zeil(binomial(n,k)^{s}, k, n, N)[1], N);") == str((s + 1) // 2)


def test_aperys_recurrence(shell):
    found = shell("Zeilberger((binomial(n,k)*binomial(n+k,k))^2, n, k, N)[1];")
    assert found == "(n+2)^3*N^2-(2*n+3)*(17*n^2+51*n+39)*N+(n+1)^3"


def test_a_summable_term_has_order_zero(shell):
    assert shell("zeil(k*k!, k, n, N);") == "[1, 1/k]"


def test_a_certificate_with_parameters(shell):
    shell("F := binomial(n,k)^3*a^k: Z := zeil(F, k, n, N): G := Z[2]*F:")
    assert shell("simplify((add(coeff(Z[1],N,i)*subs(n = n+i, F), i = 0..3) - subs(k = k+1, G) + G)/F);") == "0"


def test_no_telescoper(shell):
    with pytest.raises(ZudilinError, match="no telescoper exists"):
        shell("zeil(1/(n^2+k^2), k, n, N);")


def test_the_exact_check_rejects_a_wrong_certificate(shell):
    read = read_summand(shell.value("binomial(n,k)^3"), n, k)
    (product,) = read.summand
    term = product.with_forms(transform_form(atom, None) for atom in product.atoms)
    found = telescope([term], read.variables.ring)
    certificate = found.certificates[term]
    assert certifies(found.operator, term, certificate)
    assert not certifies(found.operator, term, certificate + 1)
    assert not certifies(replace(found.operator, coefficients=found.operator.coefficients[::-1]), term, certificate)


@pytest.mark.parametrize("summand", ["binomial(n,k)^3*2^k", "binomial(n+k,k)*binomial(2*n,k)/(k+1)"])
def test_a_certificate_that_is_left_in_parts_gives_the_same_recurrences(shell, monkeypatch, summand):
    code = f"L := AperyLimit({summand}, n, k = 1..floor(3*n/2), 2): L:-B, L:-A, L:-C;"
    whole = shell(code)
    monkeypatch.setattr(telescoping, "_MOST_MULTIPLIED_OUT", -1)
    assert shell(code) == whole


def test_a_wrong_step_of_the_reduction_is_refused(shell, monkeypatch):
    honest = telescoping.Reducer.reduce
    monkeypatch.setattr(telescoping, "_MOST_MULTIPLIED_OUT", -1)
    monkeypatch.setattr(telescoping.Reducer, "reduce", lambda self, x: (honest(self, x)[0], honest(self, x)[1] * 2))
    with pytest.raises(ArithmeticError, match="a step of the reduction"):
        shell("SumRec(binomial(n,k)^3, n, k, N);")
