"""The words with which a line begins: its number, its label, and what it says of a generating function."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace
from typing import Literal

from .brackets import FULL_STOP, outside_brackets

SeriesKind = Literal["ordinary", "exponential", "logarithmic"]
SERIES_LETTERS = "xztqyuvws"
_KINDS: dict[str, SeriesKind] = {"o": "ordinary", "e": "exponential", "l": "logarithmic"}

SERIES = r"(?i:(?P<kind>[eol]\.? ?|ordinary |exponential |logarithmic )?(?:g\.? ?f\b\.?|generating function))"
_SERIES_LABEL = re.compile(
    rf"(?i:(?:the |given )?(?:expansion of (?:the )?)?){SERIES}"
    r"|(?i:(?:coefficients (?:in|of) )?(?:the )?(?:(?:power |taylor )?series )?expansion of)|(?=reversionof )"
)
_NUMBER = r"(?:\(\d{1,2}(?:\.?[a-z]|\.\d)?\)|\d{1,2}[.)]|\((?:ii+|iv)\)):? (?![-+*/^=])"
_PLAIN_LABEL = re.compile(
    r"From [^:=]{3,90}\d{4} ?:? ?"
    rf"|{_NUMBER}(?=.*[=~:])"
    r"|(?i:(?:conjectur\w+|empirical\w*|apparently|it appears that|[dp]-(?:finite|recursive)|holonomic"
    r"|(?:with\s+)?(?:an? )?(?:linear )?recurrence(?: relation| equation)?|also|equals|(?:explicit )?formula"
    r"|equivalently|alternatively|hence|thus|therefore|then|we have|asymptotic(?:s|ally)?|closed form"
    r"|(?:(?:occurs|appears) (?:as|on) )?(?:the )?(?:right-hand side|rhs) of the [a-z ]*identity(?=.*a\(n\))"
    r"|(?:algebraic|differential|functional) equation)"
    r"\b\s*(?:\d{1,2}:|\([a-z \d]+\):|[:,])?)\s*"
)
DOUBT = re.compile(r"(?i)conjectur|empirical|apparently|appears|guess")
_ASIDE = re.compile(
    r"\s*(?:\((?=[A-Za-z]{3,}[ )])(?:[^()]|\([^()]*\))*\)(?= ?:| is\b)|,? ?in (?:Maple|Mathematica)(?:'s)? notation)"
)
_LINK = re.compile(
    r"\s*(?:[:=,]|(?:(?:is )?given by|is|also|equals|(?:of|for) (?:this|the) sequence)\b|(?:of|for) a\(n\)(?= ?:| is))"
)
_VERB = re.compile(
    r"\b(?:satisf(?:ies|ying)|obeys|solves|is (?:an?|the) (?:root|solution) (?:of|to)|such that|then(?= 0 =))\b"
    r"(?: (?:the|an?) [A-Za-z -]*?(?:equation|relation|identity|ODE)\b)?\s*:?\s*"
)
_NAME = r"[A-Za-z](?:\([a-z]\))?"
SHOWN_TERMS = r"[-+*/^!()\dxztq ]+[-+] ?\.\.+(?: \.)?"
_SUBJECT = re.compile(
    rf"(?P<names>{_NAME}(?: ?= ?{_NAME})?)?(?: ?= ?(?P<shown>{SHOWN_TERMS}))?"
    r"(?: ?=? ?(?P<series>[Ss]um.*?))?,?(?: which| that)?"
)
_NAMED_LATER = re.compile(
    rf"\b(?:where|with) (?P<names>{_NAME}(?: ?= ?{_NAME})?) (?:is|denotes|=) (?:the )?{SERIES}"
    r"(?: (?:of|for) (?:(?:this|the) sequence|a\(n\)))?(?=\s*(?:[.,;]|$|and ))"
)


@dataclass(frozen=True)
class Label:
    kind: SeriesKind | None = None
    """Of the generating function that the line is about."""
    names: frozenset[str] = frozenset()
    """The letters that stand for that function."""
    variable: str = ""
    series: str = ""
    """The sum by which it defines that function, before it says what the function satisfies."""
    shown: str = ""
    """The first terms of that function, in the same place."""
    is_equation: bool = False
    is_only_expansion: bool = False
    """Whether it says "Expansion of" and no more."""
    aside: str = ""
    is_conjecture: bool = False
    is_estimate: bool = False


def labelled(text: str) -> tuple[Label, str]:
    """With the rest of the line.

    >>> label, rest = labelled("(2) E.g.f. y = A(z) satisfies: y' = y.")
    >>> label.kind, sorted(label.names), label.variable, rest
    ('exponential', ['A', 'y'], 'z', "y' = y.")
    """
    rest = _without_plain_labels(text)
    words = text[: len(text) - len(rest)]
    label = Label(is_conjecture=bool(DOUBT.search(words)), is_estimate="asymptotic" in words.lower())
    if found := _SERIES_LABEL.match(rest):
        return _of_series(
            replace(label, kind=_kind(found), is_only_expansion=found[0].endswith("xpansion of")), rest[found.end() :]
        )
    if (later := _NAMED_LATER.search(rest)) and not re.search(r"\ba\(", rest[: later.start()]):
        return _named(replace(label, kind=_kind(later), is_equation=True), later["names"]), rest
    return label, rest


def begins_series(text: str) -> bool:
    return _SERIES_LABEL.match(_without_plain_labels(text)) is not None


def _kind(found: re.Match[str]) -> SeriesKind:
    return _KINDS[(found["kind"] or "o")[0].lower()]


def _without_plain_labels(text: str) -> str:
    while label := _PLAIN_LABEL.match(text):
        text = text[label.end() :]
    return text


def _named(label: Label, names: str) -> Label:
    variable = re.search(r"\((\w)\)", names)
    letters = frozenset(re.findall(r"(?<!\()[A-Za-z]", names))
    return replace(label, names=letters, variable=variable[1] if variable else "")


def _of_series(label: Label, text: str) -> tuple[Label, str]:
    while not _VERB.match(text.lstrip()) and (found := _ASIDE.match(text) or _LINK.match(text)):
        if found.re is _ASIDE:
            label = replace(label, aside=f"{label.aside} {found[0]}".strip(" ,"))
        text = text[found.end() :]
    text = _without_plain_labels(text.strip())
    verb = next(outside_brackets(_VERB, FULL_STOP.split(text)[0]), None)
    if verb and (subject := _SUBJECT.fullmatch(text[: verb.start()].strip())):
        label = replace(_named(label, subject["names"] or ""), series=subject["series"] or "", is_equation=True)
        return replace(label, shown=subject["shown"] or ""), _without_plain_labels(text[verb.end() :])
    text = re.sub(r"^([A-Z]\([a-z]\))(?: ?:| is(?: given by)?:?| equals) ", r"\1 = ", text)
    if powers := re.search(r",? in powers of ([a-z])(?=\s*(?:[.,;]|$|where ))", text):
        return replace(label, variable=powers[1]), text[: powers.start()] + text[powers.end() :]
    return label, text
