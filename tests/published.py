"""Limits that are known from elsewhere.

The transform limits are the coefficients of x^-t prod GAMMA(1+b*t)^-e. Those for binomial(n,k)^3 and
binomial(n,k)^4 with r = 4, and for binomial(n,k)^2*binomial(n+k,k), are in the output files of
Dougherty-Bliss and Zeilberger's Maple package. The recurrences are due to the authors named.
"""

import mpmath as mp

EXPONENTIAL_TRANSFORMS = [
    ("binomial(n,k)^3", 2, "Pi^2/2", lambda: mp.pi**2 / 2),
    ("binomial(n,k)^3", 4, "17*Pi^4/120", lambda: 17 * mp.pi**4 / 120),
    ("binomial(n,k)^4", 4, "11*Pi^4/45", lambda: 11 * mp.pi**4 / 45),
    ("binomial(n,k)^2*binomial(n+k,k)", 2, "Pi^2/3", lambda: mp.pi**2 / 3),
    ("binomial(n,k)^5", 4, "3*Pi^4/8", lambda: 3 * mp.pi**4 / 8),
    ("binomial(n,k)^3", 1, "0", lambda: mp.mpf(0)),
    ("binomial(n,k)^3*2^k", 1, "-ln(2)", lambda: -mp.log(2)),
    ("binomial(n,k)^3*2^k", 3, "-Pi^2*ln(2)/2-ln(2)^3/6", lambda: -(mp.pi**2) * mp.log(2) / 2 - mp.log(2) ** 3 / 6),
    ("binomial(n,k)^4*(1/3)^k", 2, "2*Pi^2/3+ln(3)^2/2", lambda: 2 * mp.pi**2 / 3 + mp.log(3) ** 2 / 2),
    ("binomial(n,k)", 2, "Pi^2/6", lambda: mp.pi**2 / 6),
    ("binomial(n,k)^2*binomial(2*k,k)", 3, "2*Zeta(3)", lambda: 2 * mp.zeta(3)),
    ("binomial(n,k)^2*binomial(2*k,n)^2", 2, "Pi^2/3", lambda: mp.pi**2 / 3),
    ("binomial(n,2*k)*binomial(2*k,k)^2", 3, "4*Zeta(3)", lambda: 4 * mp.zeta(3)),
    ("(k+1)*binomial(n,k)^3", 2, "Pi^2/2", lambda: mp.pi**2 / 2),
]


def _zagier(a, b, c):
    return f"(n+1)^2*u(n+1) = ({a}*n^2+{a}*n+{b})*u(n) - ({c})*n^2*u(n-1)", "[0,1]", f"[1,{b}]"


def _almkvist_zudilin(a, b, c):
    return f"(n+1)^3*u(n+1) = (2*n+1)*({a}*n^2+{a}*n+{b})*u(n) - ({c})*n^3*u(n-1)", "[0,1]", f"[1,{b}]"


def _l_chi3():
    return (mp.psi(1, mp.mpf(1) / 3) - mp.psi(1, mp.mpf(2) / 3)) / 9


RECURRENCE_LIMITS = {
    "Zagier A": (*_zagier(7, 2, -8), lambda: mp.pi**2 / 24),
    "Zagier C": (*_zagier(10, 3, 9), lambda: _l_chi3() / 2),
    "Zagier D (Apéry)": (*_zagier(11, 3, -1), lambda: mp.zeta(2) / 5),
    "Zagier E": (*_zagier(12, 4, 32), lambda: mp.catalan / 2),
    "Zagier F": (*_zagier(17, 6, 72), lambda: 5 * _l_chi3() / 8),
    "Almkvist-Zudilin alpha": (*_almkvist_zudilin(10, 4, 64), lambda: 7 * mp.zeta(3) / 24),
    "Almkvist-Zudilin gamma (Apéry)": (*_almkvist_zudilin(17, 5, 1), lambda: mp.zeta(3) / 6),
    "Almkvist-Zudilin epsilon": (*_almkvist_zudilin(12, 4, 16), lambda: 7 * mp.zeta(3) / 32),
    "Almkvist-Zudilin zeta": (*_almkvist_zudilin(9, 3, -27), lambda: 4 * mp.pi**3 / (243 * mp.sqrt(3))),
    "Zudilin zeta(4)": (
        "(n+2)^5*N^2 - 3*(2*n+3)*(3*n^2+9*n+7)*(15*n^2+45*n+34)*N - 3*(n+1)^3*(3*n+2)*(3*n+4)",
        "[0,13]",
        "[1,12]",
        lambda: mp.zeta(4),
    ),
    "Chamberland-Straub arctan(1)": ("N^2 - (2*n+3)*N - (n+1)^2", "[0,1]", "[1,1]", lambda: mp.pi / 4),
    "Aptekarev gamma": (
        "(16*n+17)*N^3 - (128*n^3+808*n^2+1614*n+975)*N^2 + (n+2)^2*(256*n^3+1296*n^2+2176*n+1209)*N"
        " - (n+1)^2*(n+2)^2*(16*n+33)",
        "[0,2,31]",
        "[1,3,50]",
        lambda: +mp.euler,
    ),
}
WITHOUT_LIMIT = {
    "Zagier B": _zagier(9, 3, 27),
    "Almkvist-Zudilin delta": _almkvist_zudilin(7, 3, 81),
    "Almkvist-Zudilin eta": _almkvist_zudilin(11, 5, 125),
}


def assert_rounds_to(text, exact, digits):
    """`text` has that many digits, and is within half a unit in its last place of `exact()`."""
    with mp.workdps(digits + 20):
        true = exact()
        if true == 0:
            assert text == "0."
            return
        assert len(text.lstrip("-0.").replace(".", "")) == digits
        assert abs(mp.mpf(text) - true) <= mp.mpf(10) ** -len(text.partition(".")[2]) / 2


def franel_limit(s, a, r):
    """[t^r] a^-t (Pi t/sin(Pi t))^s, at mpmath's working precision."""
    logarithm = [mp.mpf(0)] + [s * 2 * mp.zeta(j) / j if j % 2 == 0 else mp.mpf(0) for j in range(1, r + 1)]
    logarithm[1] = -mp.log(mp.mpf(a.numerator) / a.denominator)
    series = [mp.mpf(1)]
    for j in range(1, r + 1):
        series.append(sum(i * logarithm[i] * series[j - i] for i in range(1, j + 1)) / j)
    return series[r]


def _barnes(binomials, last, line):
    factors = "*".join(f"binomial(t+{top}*n, {top - gap}*n)" for top, gap in binomials)
    path = f"t = -{line}*n-1/2-I*infinity..-{line}*n-1/2+I*infinity"
    return f"Int((Pi/sin(Pi*t))^2*{factors}*{last}, {path})/(2*Pi*I)"


def _for_zeta_2(binomials, poles):
    return _barnes(binomials, f"({poles}*n)!/RF(t-{poles}*n, {poles}*n+1)", binomials[-1][1])


def _for_pi(a, b):
    return f"I*Int(x^({a}*n)*(x^4+6*x^2+25)^({a}*n)/(25-x^2)^({b}*n+1), x = -1-2*I..-1+2*I)"


def _on_the_cube(exponents, base, power):
    factors = "*".join(f"{x}^({a}*n)*(1-{x})^({b}*n)" for x, (a, b) in zip("xyz", exponents, strict=False))
    return f"Int({factors}/({base})^({power}*n+1), {', '.join(f'{x} = 0..1' for x in 'xyz'[: len(exponents)])})"


_SALIKHOV = "((x-28)*(x-30)*(x-35)^2*(x-40)*(x-42))^n/(x*(70-x))^(2*n+1)"
# The authors' forms, their constant, and the bound on its irrationality measure that they found for them.
MEASURES = {
    "Alladi and Robinson": ("Int(x^n*(1-x)^n/(1+x)^(n+1), x = 0..1)", "ln(2)", "4.62210083"),
    "Rukhadze": ("Int(x^(6*n)*(1-x)^(8*n)/(1+x)^(7*n+1), x = 0..1)", "ln(2)", "3.89139977"),
    "Marcovecchio": (_barnes([(5, 2), (6, 1), (7, 0)], "2^(-t)", 3), "ln(2)", "3.57455390"),
    "Salikhov": (f"Int({_SALIKHOV}, x = 28..40) + Int({_SALIKHOV}, x = 35..42)", "ln(3)", "5.12492857"),
    "Heimonen, Matala-aho and Väänänen": (
        "Int(x^(4*n)*(1-x^2)^(3*n)/(3+x^2)^(2*n+1), x = 0..1)", "sqrt(3)*Pi", "5.08746260",
    ),
    "Zeilberger and Zudilin": (_for_pi(2, 3), "Pi", "7.10320533"),
    "Bai": (_for_pi(3714, 5570), "Pi", "7.10186283"),
    "Apéry, Zeta(2)": ("(-1)^n*n!*Sum(RF(k-n,n)/RF(k,n+1)^2, k = 1..infinity)", "Pi^2", "11.8507822"),
    "Rhin and Viola, Zeta(2)": (_on_the_cube([(12, 12), (14, 14)], "1-x*y", 13), "Pi^2", "5.44124251"),
    "Zudilin": (_for_zeta_2([(8, 1), (7, 2), (6, 3)], 6), "Pi^2", "5.09541179"),
    "Giraudin": (_for_zeta_2([(169, 23), (146, 46), (123, 69)], 123), "Pi^2", "5.01937838"),
    "Leibtag and others, Zeta(2)": (_for_zeta_2([(9, 1), (10, 2), (11, 3)], 11), "Pi^2", "4.58989684"),
    "Gutnik": ("-Sum(diff((RF(k-n,n)/RF(k,n+1))^2, k), k = 1..infinity)", "Zeta(3)", "13.4178202"),
    "Beukers": (_on_the_cube([(1, 1)] * 3, "1-(1-x*y)*z", 1), "Zeta(3)", "13.4178202"),
    "Rhin and Viola, Zeta(3)": (
        _on_the_cube([(16, 15), (19, 13), (17, 11)], "1-(1-x*y)*z", 18), "Zeta(3)", "5.51389063",
    ),
    "Leibtag and others, Zeta(3)": (
        "Sum(diff(RF(k-13*n,11*n)*RF(k-14*n,11*n)*RF(k-12*n,8*n)/(RF(k,14*n+1)*RF(k-n,16*n+1)), k),"
        " k = 4*n+1..infinity)",
        "Zeta(3)", "5.41964826",
    ),
}  # fmt: skip

# A family, a box, and a bound that its best known direction meets: Rukhadze's, one near Bai's, and Leibtag and others'.
FAMILIES = {
    "ln 2": ("Int(x^(a*n)*(1-x)^(b*n)/(1+x)^(c*n+1), x = 0..1)", dict.fromkeys("abc", (1, 12)), 3.8914),
    "Pi": (
        "I*Int(x^(2*a*n)*(x^4+6*x^2+25)^(b*n)/(25-x^2)^(c*n+1), x = -1-2*I..-1+2*I)",
        {"a": (1, 2000), "b": (1, 4000), "c": (1, 6000)},
        7.1025,
    ),
    "Zeta(2)": (
        "Int((Pi/sin(Pi*t))^2*binomial(t+a*n, (a-d)*n)*binomial(t+b*n, (b-e)*n)*binomial(t+c*n, (c-f)*n)"
        "*(g*n)!/RF(t-g*n, g*n+1), t = -f*n-1/2-I*infinity..-f*n-1/2+I*infinity)",
        {**dict.fromkeys("abc", (5, 14)), **dict.fromkeys("def", (1, 5)), "g": (5, 14)},
        4.5899,
    ),
}
