"""Sentences that define a sequence, put in the standard forms "a(n) = ..." and "G.f. ..."."""

from __future__ import annotations

import re

from ...errors import ZudilinError
from .brackets import FULL_STOP
from .labels import SERIES
from .remarks import Remarks

_GF = SERIES.replace("?P<kind>", "?:")
_SEQUENCE = r"(?:(?:the|this) )?sequence"
_PERSON = r"_?(?:[A-Z]\. ?)*[A-Z][a-zà-ž]+(?:[- ](?:[A-Z]\. ?)*[A-Z][a-zà-ž]+)*_?(?:'s)?"
_SAYS = r"(?:gives?|gave|finds?|found|obtain(?:s|ed)?|derive[sd]?|show(?:s|ed|n)?|prove[sd]?|get|have)"
CONCLUSION = (
    rf"\b(?:(?:{_SAYS}|follows|see|seen|[Nn]ote|known|check(?:ed)?|verif(?:y|ied)|appears|seems|implies|conjectured?)"
    rf" that|(?:{_SAYS}|yields?)(?: the (?:following )?(?:results?|formulas?|identity|representation))?"
    r"|given by|[Ii]\.e\.|so(?: that)?|hence|thus|also|namely),? "
)
"""The last words of prose that leads to a statement."""
DENIAL = re.compile(r"(?i)\b(?:not|never|cannot|false|wrong\w*|incorrect\w*|erroneous\w*|fails?|would|whether)\b")
_LEAD_TO_SERIES = re.compile(
    rf"(?:(?:{_PERSON}(?:,? (?:and )?{_PERSON})*(?: et al\.)?(?: \(\d{{4}}\))?|One can|We can) {_SAYS}(?: that)?"
    r"|It (?:is (?:easy to (?:show|see|check)|(?:well[- ])?known)|can be (?:shown|proved)|follows) that"
    rf"|(?i:{_SEQUENCE}) (?:has|is the(?= expansion)|is(?= expansion))|a\(n\) has|Has)"
    rf" (?:an? )?(?=(?:the )?{_GF}|expansion of)"
)
_OFFSET = (
    r"(?:(?:[Ww]orking |[Ww]hen taken )?(?:[Ff]or|[Ww]ith|[Uu]sing|[Aa]ssuming|[Aa]t) (?:an? |the )?)?"
    r"[Oo]ffset(?: of | ?= ?| )-?\d+"
)
_STATED_OFFSET = re.compile(
    rf" ?[(\[]{_OFFSET}[)\]]|^{_OFFSET}[,:]? (?:then )?|[,;]? {_OFFSET}(?=[.:;,]|$| is )"
    rf"|,? \(?(?:for|of) {_SEQUENCE} shifted(?: (?:left|right|once|one place))*\)?(?=:? [Ss]um[^:]*?\ba\(n ?[-+])"
    rf"|^(?:If we |If one |After |On )?(?i:pre(?:fix|pend))\w* (?:{_SEQUENCE} )?(?:with |by )?(?:an? |the )?"
    r"(?:(?:additional|extra|initial) )?(?:term )?(?=a\(0\) ?= ?-?\d+,)"
)
_NAMES_ANOTHER = re.compile(r"A\d{6}|\b(?:where|Here|numbers|triangle|transform|gives)\b")
_RETRACTION = re.compile(r"(?i)\[[^\[\]]*\b(?:is|are|seems|appears)(?: to be)? (?:off by|wrong|incorrect|false)\b")
_HYPERGEOMETRIC = re.compile(
    r"(?:,? (?:where|with)|,) (?:\dF\d|F|[Hh]ypergeom\w*)(?: ?\([a-z,;. ]*\))? (?:is|denotes|being) (?:the |an? )?"
    r"(?:(?:generalized|Gauss(?:ian|'s?)?|ordinary|confluent) )?hypergeometric (?:function|series)(?=\.|$)"
)
_GIVEN = rf"^Given (?:the )?({_GF} [A-Z]\([a-z]\)),? (?:then )?"
_AUXILIARY = re.compile(
    rf"(?:{_GIVEN}|^(?:The )?({_GF}):? )(?P<name>[B-Z])\((?P<x>[a-z])\) ?= ?(?P<value>[^=,;]*\bA\([^=,;]*?)"
    r" satisfies:? (?P<equation>.*)"
)
_SUPPOSED = re.compile(
    rf"^(?:Let|If) (?P<name>[A-Z]\([a-z]\)) (?:be|is|denotes?) the (?P<label>{_GF})"
    rf"(?: (?:of|for) {_SEQUENCE})?[,;.]? [Tt]hen,? "
)
_SHIFTED = r"^(a\(n ?\+ ?\d\)) has (?:the )?"
_FORMS = [
    (_SHIFTED + r"(?:o\.)?g\.f\.:? ", r"Sum_{n>=0} \1*x^n = "),
    (_SHIFTED + r"e\.g\.f\.:? ", r"Sum_{n>=0} \1*x^n/n! = "),
    (rf"^({_PERSON} (?:numbers?|sequence)) (?=a\(n\) ?=)", r"\1: "),
    (r"(Integral_\{(\w) ?= ?(\w+)\.\.(\w+)\}.* where .*?),? (?:for|on) \3 ?<=? ?\2 ?<=? ?\4(?=\.?$)", r"\1"),
    (_GIVEN + r"(?=[^,;]*=)(?!.* satisfies)", r"\1 satisfies "),
    (
        r"^(?:The )?[Cc]oefficients (?:of|in) (?:the |a )?(?:formal )?(?:power )?series( [A-Z]\([a-z]\))?"
        r" (?:(?:that|which) satisfies|satisfying)",
        r"G.f.\1 satisfies",
    ),
    (r"^(?:The )?[Cc]oefficients (?:of|in) (?=[\d(]|(?:sqrt|exp|hypergeom)\(|[xz] ?[*/])", "Expansion of "),
    (
        rf"^({_PERSON}(?: [a-z]+)? (?:numbers|sequence|coefficients)): "
        r"(?=[Ss]um|[Pp]rod|binomial|C\(|[\d(])(?!.*\ba\()",
        r"\1: a(n) = ",
    ),
    (
        r"^(?:a\(n\) = )?(?:[Tt]he )?(?:(Bessel) (polynomial)s? y|(Legendre) polynomials? (P))_n\(x\)"
        r"(?: \((?:see|cf\.) A\d{6}\))?,? (?:evaluated )?at (?:x ?= ?)?(-?\d+(?:/\d+)?)(?=\.?$|\. )",
        r"a(n) = \1\2\3\4(n, \5)",
    ),
    (
        r",? (?:where|with) subfactorial\(\w\) (?:is|denotes) the subfactorial(?: of \w)?"
        r"(?:,? \(?A000166[()a-z]*)?(?=\.|$)",
        "",
    ),
    (r"^(Number of [a-z -]+): (?=binomial\(|C\(|[\d(])(?!.*(?:\ba\(|=))", r"\1: a(n) = "),
    (r"^(?:Appears|Seems) to be (?=[\d(]|binomial\(|Sum_)", "It appears that a(n) = "),
    (r"^(?:[Ee]\.g\.f\. (?:of|for) (a\(n ?\+ ?\d\))(?: is|:)) ", r"Sum_{n>=0} \1*x^n/n! = "),
    (r"^(?:[Tt]he )?(?=centralof )", "a(n) = "),
    (r"(?:,|,? with) (C\([a-z]\)) ?[:=] ?Catalan(?: numbers?)?(?=\.|$)", r", where \1 is the Catalan number"),
]


def require_no_retraction(line: str) -> None:
    """An editor's remark may stand after the signature, which is otherwise dropped."""
    if found := _RETRACTION.search(line):
        raise ZudilinError(f'a remark in the line disputes the formula ("{found[0][1:]}"): paste it without that')


def in_standard_form(text: str, remarks: Remarks) -> str:
    """
    >>> in_standard_form("Given g.f. A(x), then B(x) = x*A(x) satisfies B(x) = x + B(x)^2.", Remarks())
    'g.f. A(x) satisfies (x*A(x)) = x + (x*A(x))^2.'
    """
    text = _SUPPOSED.sub(r"Given \g<label> \g<name> then ", _without_offset(text, remarks))
    for found in (_LEAD_TO_SERIES.match(text), _HYPERGEOMETRIC.search(text)):
        if found:
            remarks.leave_out(found[0])
            text = text.replace(found[0], "", 1)
    if re.match(r"(?:Also,? )?reversionof [^=]*$", text):
        remarks.add("a reversion begins with x, so its first term is at n = 1: an entry may number that term 0")
    if found := _AUXILIARY.match(text):
        name, x, value = found["name"], found["x"], found["value"]
        equation = re.sub(rf"\b{name}(?:\({x}\)|\b(?![('_]))", lambda _: f"({value})", found["equation"])
        remarks.add(f"A was taken to be the generating function, and this was written in: {name}({x}) = {value}")
        text = f"{found[1] or f'{found[2]} A({x})'} satisfies {equation}"
    for pattern, replacement in _FORMS:
        text = re.sub(pattern, replacement, text)
    return text


def _without_offset(text: str, remarks: Remarks) -> str:
    """One that follows the mention of another sequence may be that one's. One in a later sentence is an aside."""
    found = _STATED_OFFSET.search(text)
    if not found or _NAMES_ANOTHER.search(before := text[: found.start()]) or FULL_STOP.search(before):
        return text
    said = found[0].strip(" ,;:()[]")
    remarks.add(f'the term is in the line\'s own indexing ("{said}"), which may be shifted against that of the entry')
    return before + text[found.end() :]
