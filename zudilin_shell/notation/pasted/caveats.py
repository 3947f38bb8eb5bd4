"""What the words around a formula say of where it holds: initial values, bounds on n, and changes of the sequence."""

from __future__ import annotations

import re
from math import factorial

import sympy as sp

from ...errors import ZudilinError
from .layout import PastedLine
from .remarks import Remarks

_ALONE = r"(?! ?[-+*/^\w]?[\d(]|[-+*/^\w])"
_BOUNDS = (
    rf"(?<![\w*+/-])@ ?>(?P<equal>=?) ?(?P<first>-?\d{{1,4}}){_ALONE}",
    r"(?<![\w*+/^-])(?P<first>\d{1,4}) ?<(?P<equal>=?) ?@\b(?! ?[-+*/<^])",
    r"\b@ ?(?P<equal>=) ?(?P<first>\d), ?(?:\d,? ?)*\.\.+",
)
_EVERY_INDEX = (r"\b(?:all|any|every) (?:integers? )?@(?: in [ZN]\b)?(?=\s*[,;.)|])", r"\b@ in [ZN]\b", r"\b@ ?-> ?\w+")
_RESTRICTION = (
    r"(?<![\w*+/^-])@ ?(?:[<>=!]=?|is |not |of the form|a )|[<>|] ?@\b"
    r"|(?i:\b(?:if|when|for|provided|unless))\b[^,;.:]*(?<!a\()\b@\b(?!-?th)"
)
_VALUE = r"(?P<value>-?\d{1,60}(?:/[1-9]\d{0,60})?)(?=\s*(?:[,;:)\]]|\.(?!\d)|$|[a-z]{2,} ))"
_SPECIAL_VALUE = re.compile(r"\b(?![aA]\()([A-Za-z]\w*)\((?:[^()]*, ?)?-\d+(?:,[^()]*)?\) ?=")
_DEFINED_BRACKET = re.compile(
    r"(?<![\w)\]^])(?P<bracket>[{\[<|])\|? ?(?:[a-z]|\.*|\*) ?\|?[}\]>|]"
    r" ?(?:=|is|are|denotes?|means?|stands? for|indicates?|represents?) ?(?P<meaning>[^,;]*)"
)
_OTHER_SEQUENCE = r"offset(?! corr)|(?:even|odd) powers|powers only|aerat|interpolat|\b(?:un)?signed|\bsigns?\b"
_CHANGES = re.compile(
    r"(?i)\b(?:shift|absolute|apart from|except|omit|without|prepend|preced|bisect|ignor|drop|alternat(?!ive)|leading"
    r"|even\b|odd\b|otherwise|else\b|up to|powers of|(?:first|initial) (?:term|\d)|generally|in general|divided"
    r"|multiplied|round(?:ed|ing)|starting|beginning"
    r"|for (?:the (?!proof)|A\d)|(?:large|small|almost all|some|infinitely many) n\b)"
)


def require_plain_brackets(formula: str, line: PastedLine) -> None:
    """As in "where {x} is the nearest integer". In a range, square brackets are read as the floor that they say."""
    for found in _DEFINED_BRACKET.finditer(line.left_out):
        outside = re.sub(r"[_^]\{[^{}]*\}|\[[a-z]\^\S+\]", "", formula)
        if found["bracket"] in outside and not re.match(r"(?:the )?absolute value", found["meaning"]):
            raise ZudilinError(
                f'the line gives brackets a meaning ("{found[0][:50]}"): write floor or round in their place'
            )


def first_index(words: str, index: str = "n") -> int | None:
    """From which index on the words say that the formula holds."""
    words = re.sub(r"_\{[^{}]*\}", "", words)
    found = (each for pattern in _BOUNDS for each in re.finditer(pattern.replace("@", index), words))
    return max((int(each["first"]) + (not each["equal"]) for each in found), default=None)


def initial_values(words: str, name: str = "a") -> dict[int, sp.Expr]:
    """As in a(0) = a(1) = 1."""
    heads = rf"(?<![\w*+/^-])(?P<heads>(?:{name}(?:[(\[]\s*\d{{1,3}}\s*[)\]]|_\{{?\d{{1,3}}\}}?)\s*=\s*)+)"
    return {
        int(index): sp.Rational(*map(int, found["value"].split("/")))
        for found in re.finditer(heads + _VALUE, words)
        for index in re.findall(r"\d+", found["heads"])
    }


def values_at_zero(words: str, names: frozenset[str]) -> dict[int, sp.Expr]:
    """The coefficients that A(0) = 1 and A'(0) = 4 give."""
    pattern = rf"\b[{''.join(names)}](?P<primes>'*)\(0\) ?= ?{_VALUE}"
    return {
        (order := len(found["primes"])): sp.Rational(*map(int, found["value"].split("/"))) / factorial(order)
        for found in re.finditer(pattern, words)
    }


def require_plain_words(line: PastedLine, remarks: Remarks, index: str = "") -> None:
    """None may make the formula one for another sequence, or for only some of its indices."""
    before = re.sub(r"(?<=A\d{6}) \([a-z ]+\)(?=.*A\d{6}.*[:.]$)", "", line.before)  # It describes that entry.
    near = remarks.without_definitions(f"{before}; {line.own_sentence} |")
    near = re.sub(r"_\{[^{}]*\}", "", near)
    everywhere = re.sub(r"\b(?:See|Cf\.|Compare) [^.]*", "", remarks.without_definitions(line.left_out))
    if found := _CHANGES.search(near) or re.search(f"(?i){_OTHER_SEQUENCE}", everywhere):
        said = found[0] + re.split(r"\W", found.string[found.end() :])[0]
        raise ZudilinError(
            f'the words around the formula may change it ("{said}"): paste one formula that stands alone'
        )
    special, formulas = _SPECIAL_VALUE.search(near), " ".join(line.sides)
    if special and special[1] not in line.label.names and re.search(rf"\b{special[1]}\(", formulas):
        raise ZudilinError(f"the line gives {special[0].rstrip(' =')} a value of its own, which cannot be used")
    if index:
        _require_all_indices(near, index)


def _require_all_indices(words: str, index: str) -> None:
    """Apart from a lower bound."""
    for pattern in (*_BOUNDS, *_EVERY_INDEX):
        words = re.sub(pattern.replace("@", index), "", words)
    if found := re.search(_RESTRICTION.replace("@", index), words):
        said = words[found.start() :][:24].strip(" |")
        raise ZudilinError(f'the formula is stated for only some {index} ("{said}"): paste one that stands alone')
