"""The names of functions and constants in other notations."""

from __future__ import annotations

from ...symbolic.expressions.atoms import ALIASES, CALLS

_SPELLINGS = {
    "binomial": "binom bin choose comb",
    "ceil": "ceiling",
    "RF": "risingfactorial risefac",
    "Psi": "polygamma digamma",
    "harmonic": "harmonicnumber",
    "Catalan": "catalan catalannumber",
    "hypergeom": "hypergeom hypergeometric hypergeometricpfq hyper",
    "FF": "fallingfactorial factorialpower fallfac",
    "Beta": "beta",
    "multinomial": "multinomial",
    "GaussAGM": "agm gaussagm arithmeticgeometricmean",
    "reversion": "serreverse reversion revert seriesreversion inverseseries",
    "derivative": "diff deriv",
    "KummerU": "kummeru hypergeometricu",
    "max": "max",
    "min": "min",
    "round": "round",
    "Fibonacci": "fibonacci",
    "subfactorial": "subfactorial",
    "BesselPolynomial": "besselpolynomial",
    "Stirling2": "stirling2 stirlings2",
    **{name: name.lower() for name in ("LegendreP", "JacobiP", "GegenbauerC", "LaguerreL")},
    **{f"arc{name}": f"a{name}" for name in ("sin", "cos", "tan", "sinh", "cosh", "tanh")},
}
_UNSETTLED = {"RootOf", "DirichletL", "Ei", "EllipticK", "EllipticE", "arccot"}
"""Their arguments or branches differ from one author to the next."""
_FUNCTIONS = {
    **{name.lower(): ALIASES.get(name, name) for name in CALLS if name not in _UNSETTLED},
    **{spelling: name for name, spellings in _SPELLINGS.items() for spelling in spellings.split()},
}
BRACKETLESS = {"ln", "exp", "sqrt", "sin", "cos", "tan", "cot", "sec", "csc", "sinh", "cosh", "tanh", "coth"}
BRACKETLESS |= {"arcsin", "arccos", "arctan", "arcsinh", "arccosh", "arctanh"}
OPERATORS = {
    **dict.fromkeys(("sum", "add"), "Sum"),
    **dict.fromkeys(("product", "prod", "mul"), "Product"),
    **dict.fromkeys(("integral", "integrate", "int"), "Int"),
}
NAMED_CONSTANTS = {
    **dict.fromkeys(("Pi", "pi", "PI"), "Pi"),
    **dict.fromkeys(("oo", "inf", "Inf", "infty", "infinity", "Infinity"), "infinity"),
    **dict.fromkeys(("gamma", "EulerGamma"), "gamma"),
    "Catalan": "Catalan",
}
GREEK = {"alpha", "beta", "delta", "epsilon", "varepsilon", "eta", "theta", "kappa", "lambda", "mu", "nu", "xi", "rho"}
GREEK |= {"sigma", "tau", "phi", "varphi", "chi", "omega", "ell"}


def function_named(word: str) -> str | None:
    """The name that `meaning` knows it by."""
    return _FUNCTIONS.get(word.lower())
