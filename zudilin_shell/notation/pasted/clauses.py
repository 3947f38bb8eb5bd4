"""The definitions in the words after a formula, as in "where p(n) = 2n+1" and "where g = 1+x*g^2"."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from ...errors import ZudilinError
from .brackets import FULL_STOP, outside_brackets, pieces
from .labels import SERIES_LETTERS
from .layout import EQUALS
from .trees import INFINITY, ZERO, Tree, call, filled, minus, over

_GF = r"(?:the )?(?:ordinary )?(?:(?:o\.)?g\.f\.?|generating function)"
_LETTER = r"(?P<name>[A-Za-z]|phi|alpha|beta|rho|tau)"
_VERB = r" ?:?=| (?:is (?:given|defined) by|satisfies|is|denotes|are|be|being)\b|,? (?=the |(?:o\.)?g\.f)"
_ROLE = r"(?:the (?:[a-z.]+ ){1,3})?"
_HEAD = rf"{_ROLE}{_LETTER}(?:[(_](?P<parameters>[a-z](?:, ?[a-z])*)\)?)?(?:{_VERB})"
_CLAUSE = re.compile(rf"{_HEAD}:? ?(?P<rest>.+)")
_OPENING = re.compile(
    r"(?<!\w)(?:[Ww]here|with|[Hh]ere),? "
    r"|(?:^|(?<=[,;] ))(?:(?:at|for) )?(?=[A-Zb-mo-z](?:\(\w\)(?: is| the| g\.f)|(?:\([a-z, ]+\))? ?=))"
)
_NEXT = re.compile(rf"(?:[,;]? (?:and |with |where )|[,;] ?)(?={_HEAD}|[A-Za-z]\(0\) ?=)")
_CONDITION = re.compile(r"\b(?:if|when|otherwise|else|unless|except|mod|for)\b")
_FOR_THAT_MEANS_OF = re.compile(r"(?:(?<=g\.f\. )|(?<=g\.f )|(?<=function ))for\b")
_LATE_BOUND = re.compile(r"[,;]? (?:and |for (?:all )?)?n ?>=? ?\d+$")
_DESCRIPTION = re.compile(
    r"^the (?:polynomial|sum) |(?:,| is| are| denotes)(?: the| an?| (?:o\.)?g\.f\.?) .*|, (?:i\.e\.|see |cf\.).*"
    r"| the [A-Z][a-z]+ numbers.*| of A\d{6}$|,? (?:defined|supported) on the (?:open |closed )?interval \S+ ?\S*$"
    r"| [(\[](?:[Ss]ee |[Cc]f\.|the |(?:o\.)?g\.f|A\d{6}[)\]]|Catalan[ )]|continued fraction\)).*"
)
_CITED = re.compile(r" ?(?:A\d{6}(?:\([^()]*\))?|[^,;]*\.\.+) ?")
"""A member of a chain that only names the value, or begins to list it."""
_FAMILY = re.compile(
    r"(?:A\d{6}(?:\(\w\))?,? (?:is |are |= )?)?(?:(?:the|an?) )?(?:(?P<index>[a-z])-?th )?"
    r"(?P<family>(?:Legendre|(?:generalized )?Laguerre|Chebyshev|Jacobi) polynomial|(?:Catalan|Fibonacci) number)s?"
    r"(?P<kind> of the (?:first|second) kind)?(?: of degree (?P<degree>[a-z]))?"
    r"(?:,? \(?(?:see |cf\. )?A\d{6}(?:\(\w\))?\)?)?"
)
_FAMILIES = {
    ("Legendre polynomial", 2): "LegendreP",
    ("Laguerre polynomial", 2): "LaguerreL",
    ("generalized Laguerre polynomial", 3): "LaguerreL",
    ("Chebyshev polynomial of the first kind", 2): "ChebyshevT",
    ("Chebyshev polynomial of the second kind", 2): "ChebyshevU",
    ("Jacobi polynomial", 4): "JacobiP",
    ("Catalan number", 1): "Catalan",
    ("Fibonacci number", 1): "Fibonacci",
}
"""By the number of parameters, of which the first is the degree and the last of several is the variable."""
_CLASSICAL_SERIES = {
    "Catalan|A000108": "(1-sqrt(1-4*x))/(2*x)",
    "central binomial|A000984": "1/sqrt(1-4*x)",
    "Motzkin(?: paths)?|A001006": "(1-x-sqrt(1-2*x-3*x^2))/(2*x^2)",
    "ternary|A001764": "1+x*g^3",
    "A002293": "1+x*g^4",
    "A002294": "1+x*g^5",
}
"""With g, it is the solution of g = ..."""
_SEQUENCE = r"(?:the )?(?:sequence (?:of )?)?(?:@)(?: numbers?'?| sequence| coefficients| trees)?"
_SERIES_OF = (
    rf"(?:{_GF} (?:of |for )?{_SEQUENCE}|{_SEQUENCE} (?:function|(?:o\.)?g\.f\.?|generating function))"
    rf"(?:,? \(?(?:see |cf\. |of )?{_SEQUENCE}\)?)?"
)
_CITED_SERIES = re.compile(rf"{_GF} (?:of|for) (A\d{{6}})")
_NAME_WITHIN = re.compile(rf"({_GF}) ([A-Za-z]\([a-z]\)) (?=of|for)")
_BY_EQUATION = re.compile(r"(?:satisfies|is (?:given|defined) by)[^=]*=")
_MOTZKIN = re.compile(r"the (?:(?P<index>[a-z])-?th )?Motzkin numbers?(?:,? \(?A001006\)?)?")
_GOLDEN = re.compile(r"(?:A001622,? (?:is )?)?the golden (?:ratio|mean|section)(?: \(?A001622\)?)?")


@dataclass(frozen=True)
class Gloss:
    parameters: tuple[str, ...]
    body: Tree
    texts: tuple[str, ...]
    """The clauses that it comes from."""


@dataclass(frozen=True)
class Clause:
    name: str
    parameters: tuple[str, ...]
    rest: str
    text: str
    is_equation: bool = False


def clauses_in(words: str, variable: str = "") -> Iterator[tuple[Clause, bool]]:
    """With whether it holds outright, which none does in a sentence with cases. `variable` is that of the series."""
    for place, sentence in enumerate(pieces(FULL_STOP, words)):
        openings = outside_brackets(_OPENING, sentence)
        opening = next(openings, None) if place == 0 or re.match("Here|[Ww]here", sentence) else None
        if opening is None:
            continue
        text = _NAME_WITHIN.sub(r"\2 is \1 ", sentence[opening.end() :].strip(" ;,"))
        text = re.sub(r", i\.e\. \(in [A-Za-z ]+\).*", "", text)  # The same once more, for a program.
        text = text if re.search(r"\(n[,)]", text) else _LATE_BOUND.sub("", text)
        is_outright = not _CONDITION.search(_FOR_THAT_MEANS_OF.sub("of", text))
        for piece in pieces(_NEXT, text):
            found = _CLAUSE.fullmatch(piece)
            if found is None or found["name"] == variable:
                letters = {*re.findall(r"(?<![A-Za-z])[A-Za-z](?![A-Za-z])", piece)}
                if variable in letters and len(letters) == 2 and piece.count("=") == 1:  # g*(1-g)^2 = x
                    yield Clause(min(letters - {variable}), (), piece, piece, is_equation=True), is_outright
                continue
            name, parameters, rest = found["name"], re.findall("[a-z]", found["parameters"] or ""), found["rest"]
            if again := re.match(rf"{name}\(([a-z])\)(?:{_VERB}) ?", rest) if not parameters else None:  # g = g(z) is
                parameters, rest = [again[1]], rest[again.end() :]
            if not parameters and re.fullmatch(r"(?:the )?Catalan(?: numbers?)?(?:,? \(?A000108\)?)?|A000108", rest):
                parameters, rest = ["n"], "the Catalan numbers"
            if not parameters and re.fullmatch(r"A\d{6}", rest) and f"{name}(" not in words:
                parameters, rest = ["n"], f"{rest}(n)"
            yield (
                Clause(name, tuple(parameters), rest, piece, is_equation=bool(_BY_EQUATION.search(piece))),
                is_outright,
            )


def glosses_in(
    words: str, parse: Callable[[str], Tree], variable: str, *, is_series: bool, is_estimate: bool
) -> dict[str, Gloss]:
    """`variable` is that of the series in the formula. A letter with two definitions, or initial values, has none."""
    clauses, found = [*clauses_in(words, variable if is_series else "")], {}
    for clause, is_outright in clauses:
        name, parameters = clause.name, clause.parameters
        if not is_outright or len({*parameters}) < len(parameters) or sum(c.name == name for c, _ in clauses) > 1:
            continue
        body = _named(clause, variable, parse) or _written(clause, parse, is_estimate=is_estimate)
        others = re.findall(rf"(?:^|[,;] ?|(?:and|with|where) ){name}\(([^()]*)\) ?(?::?=|is |den|are )", words)
        values = [each for each in others if not re.fullmatch(r"[a-z](?:, ?[a-z])*", each)]
        if body and (body.kind == "relation" or _holds(body, name)):
            body = _root(clause, body, words) if {*values} <= {"0"} else None
        elif len(others) - len(values) > 1 or (values and not (parameters and parameters[0] in "xzt")):
            body = None
        if body:
            found[name] = Gloss(parameters, body, (clause.text,))
    return found


def _holds(tree: Tree, name: str) -> bool:
    return name in tree.names or any((part.kind, part.text) == ("unknown", name) for part in tree.walk())


def _named(clause: Clause, variable: str, parse: Callable[[str], Tree]) -> Tree | None:
    """What the words call by its name."""
    text, parameters = re.sub(r",? (?:satisfying|which satisfies) .*", "", clause.rest), clause.parameters
    text = re.sub(r"^[-+*^\dxzt ]*\.\.\.+,? is (?=the )", "", text)  # Its first terms.
    if family := _FAMILY.fullmatch(re.sub(r"^A000108\((\w)\)(?: \(Catalan[a-z ]*\))?$", r"\1-th Catalan number", text)):
        name = _FAMILIES.get((family["family"] + (family["kind"] or ""), len(parameters)))
        degree = family["index"] or family["degree"]
        is_usual = name and parameters[0] == (degree or parameters[0]) and parameters[0] in "ijkmn"
        if name and is_usual and (len(parameters) == 1 or parameters[-1] in "txz"):
            return call(name, *(Tree("name", each) for each in parameters))
    if (motzkin := _MOTZKIN.fullmatch(text)) and parameters == (motzkin["index"] or "".join(parameters[:1]),):
        return Tree("cited", "A001006", (Tree("name", parameters[0]),))
    if _GOLDEN.fullmatch(text) and not parameters:
        return parse("(1+sqrt(5))/2")
    if len(parameters) > 1:
        return None
    x = Tree("name", parameters[0] if parameters else variable)
    for words, formula in _CLASSICAL_SERIES.items():
        if re.fullmatch(_SERIES_OF.replace("@", words), text):
            series = parse(formula)
            if "g" in series.names:
                root = Tree("root", "g", (minus(Tree("name", "g"), series), Tree("name", "x")))
                series = Tree("composed", "x", (root, Tree("name", "x")))
            return filled(series, {"x": x})
    if cited := _CITED_SERIES.fullmatch(text):
        index = Tree("name", "j")
        series = over("mul", Tree("cited", cited[1], (index,)), over("power", Tree("name", "x"), index))
        return filled(Tree("Sum", "j", (series, ZERO, INFINITY)), {"x": x})
    return None


def _written(clause: Clause, parse: Callable[[str], Tree], *, is_estimate: bool) -> Tree | None:
    """A formula, or the relation that the letter satisfies."""
    members = pieces(EQUALS, _DESCRIPTION.sub("", clause.rest))
    try:
        if clause.is_equation:
            sides = [parse(re.sub(r"^the [a-z ]*equation:? ", "", member)) for member in members[:2]]
            return Tree("relation", "=", tuple(sides)) if sides[1:] else sides[0]
        exact = (member for member in members if not _CITED.fullmatch(member))
        is_citation = clause.parameters and re.fullmatch(r"A\d{6}\([^()]*\)", members[-1])
        body = parse(next(exact, members[-1].rstrip(". ") if is_estimate or is_citation else ""))
    except ZudilinError:
        return None
    has_decimals = any(part.kind == "number" and "." in part.text for part in body.walk())
    return None if has_decimals and not is_estimate else body


def _root(clause: Clause, body: Tree, words: str) -> Tree | None:
    """The power series that a letter is, when its definition holds the letter itself."""
    name, unknown = clause.name, Tree("name", clause.name)
    equation = minus(*body.parts) if body.kind == "relation" else minus(unknown, body)
    letters = {*clause.parameters} or equation.names & {*SERIES_LETTERS} - {name}
    if len(letters) != 1 or not letters <= {*SERIES_LETTERS}:
        return None
    x = Tree("name", min(letters))

    def plain(tree: Tree) -> Tree:
        return unknown if tree == Tree("unknown", name, (x,)) else replace(tree, parts=tuple(map(plain, tree.parts)))

    equation = plain(equation)
    if name not in equation.names or any((part.kind, part.text) == ("unknown", name) for part in equation.walk()):
        return None
    starts = re.findall(rf"\b{name}\(0\) ?= ?(.*?)(?=[,;]|\.?$|\. | and )", words)
    if not all(start.isdigit() for start in starts):
        return None
    root = Tree("root", name, (equation, x, *(Tree("number", start) for start in starts[:1])))
    return Tree("composed", x.text, (root, x))
