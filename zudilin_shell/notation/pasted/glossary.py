"""What the words after a formula say that its letters stand for, as in "where p(n) = 2n+1"."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import islice

from ...errors import ZudilinError
from .layout import outside_brackets, split
from .trees import BINDERS, Tree, call, filled, over

_HEAD = r"(?P<name>[A-Za-z]|phi)(?:\((?P<parameters>[a-z](?:, ?[a-z])*)\))? ?(?::?=|(?:is|denotes|are) )"
_CLAUSE = re.compile(rf"{_HEAD} ?(?P<rest>.+)")
_OPENING = re.compile(r"(?<!\w)(?:where|with) ")
_NEXT = re.compile(rf"(?:[,;]? (?:and |with |where )|[,;] ?)(?={_HEAD})")
_FULL_STOP = re.compile(r"(?<!\.)\.(?=\s|$)")
_CONDITION = re.compile(r"\b(?:if|when|otherwise|else|unless|except|mod|for)\b")
_DESCRIPTION = re.compile(r"^the (?:polynomial|sum) |(?:,| is| are) (?:the|an?) .*")
_CITED = re.compile(r" ?(?:A\d{6}(?:\([^()]*\))?|[^,;]*\.\.\.) ?")
"""A member of a chain that only names the value, or begins to list it."""
_FAMILY = re.compile(
    r"(?:A\d{6}(?:\(\w\))?,? (?:is |are )?)?(?:the|an?) (?:(?P<index>[a-z])-th )?"
    r"(?P<family>(?:Legendre|(?:generalized )?Laguerre) polynomial|(?:Catalan|Fibonacci) number)s?"
    r"(?: \(?A\d{6}(?:\(\w\))?\)?)?"
)
_FAMILIES = {
    ("Legendre polynomial", 2): "LegendreP",
    ("Laguerre polynomial", 2): "LaguerreL",
    ("generalized Laguerre polynomial", 3): "LaguerreL",
    ("Catalan number", 1): "Catalan",
    ("Fibonacci number", 1): "Fibonacci",
}
"""By the number of parameters, of which the first is the degree and the last of several is the variable."""
_MAX_PARTS = 2000


@dataclass(frozen=True)
class _Gloss:
    parameters: tuple[str, ...]
    body: Tree
    text: str


def explained(tree: Tree, words: str, parse: Callable[[str], Tree], kept: frozenset[str]) -> tuple[Tree, list[str]]:
    """The tree with the letters that `words` define written out, except those in `kept`, and the clauses used."""
    glosses = {name: gloss for name, gloss in _glosses(words, parse) if name not in kept}
    used = []
    while name := next((name for name in glosses if _is_ready(name, tree, glosses)), None):
        gloss = glosses.pop(name)
        written = _written_out(tree, name, gloss)
        if next(islice(written.walk(), _MAX_PARTS, None), None):
            raise ZudilinError(f"the formula is too long once {name} is written out")
        if strays := (written.names - tree.names) & {part.text for part in tree.walk() if part.kind in BINDERS}:
            raise ZudilinError(f"{name} depends on {min(strays)} outside its range: write {name} into the formula")
        tree = written
        used.append(gloss.text)
    return tree, used


def _uses(tree: Tree, name: str, gloss: _Gloss) -> bool:
    if not gloss.parameters:
        return name in tree.names
    return any(_is_call(part, name, gloss) for part in tree.walk())


def _is_call(tree: Tree, name: str, gloss: _Gloss) -> bool:
    return (tree.kind, tree.text, len(tree.parts)) == ("unknown", name, len(gloss.parameters))


def _is_ready(name: str, tree: Tree, glosses: Mapping[str, _Gloss]) -> bool:
    """A letter waits for the definitions that hold it, so one that is defined by itself stays."""
    gloss = glosses[name]
    holders = (other for other in glosses.values() if name not in other.parameters)
    return _uses(tree, name, gloss) and not any(_uses(other.body, name, gloss) for other in holders)


def _glosses(words: str, parse: Callable[[str], Tree]) -> Iterator[tuple[str, _Gloss]]:
    """None if the definitions have cases, and none for a function that has initial values too."""
    sentence = words[slice(*split(_FULL_STOP, words)[0])]
    opening = next(outside_brackets(_OPENING, sentence), None)
    if opening is None or _CONDITION.search(text := sentence[opening.end() :]):
        return
    clauses = [found for span in split(_NEXT, text) if (found := _CLAUSE.fullmatch(text[slice(*span)].strip()))]
    for clause in clauses:
        name, parameters = clause["name"], tuple(re.findall("[a-z]", clause["parameters"] or ""))
        is_alone = (
            len(re.findall(rf"(?:^|[,;] ?|(?:and|with|where) ){name}(?:\([^()]*\))? ?(?::?=|is |den|are )", words)) == 1
        )
        if is_alone and len({*parameters}) == len(parameters) and (body := _body(clause["rest"], parameters, parse)):
            yield name, _Gloss(parameters, body, clause[0])


def _body(text: str, parameters: tuple[str, ...], parse: Callable[[str], Tree]) -> Tree | None:
    if family := _FAMILY.fullmatch(text):
        name = _FAMILIES.get((family["family"], len(parameters)))
        is_usual = name and parameters[0] == (family["index"] or parameters[0]) and parameters[0] in "jkmn"
        if name and is_usual and (len(parameters) == 1 or parameters[-1] in "txz"):
            return call(name, *(Tree("name", each) for each in parameters))
    members = (member for member in _DESCRIPTION.sub("", text).split(" = ") if not _CITED.fullmatch(member))
    try:
        body = parse(next(members, ""))
    except ZudilinError:
        return None
    is_estimate = any(part.kind == "number" and "." in part.text for part in body.walk())
    return None if is_estimate or body.kind == "relation" else body


def _written_out(tree: Tree, name: str, gloss: _Gloss) -> Tree:
    if not gloss.parameters and name not in tree.names:
        return tree
    if not gloss.parameters and tree.kind == "name":
        return over("group", gloss.body)
    parts = [_written_out(part, name, gloss) for part in tree.parts]
    if tree.kind in BINDERS and tree.text == name and not gloss.parameters:
        parts[0] = tree.parts[0]
    if _is_call(tree, name, gloss):
        values = {parameter: over("group", part) for parameter, part in zip(gloss.parameters, parts, strict=True)}
        found = over("group", filled(gloss.body, values))
        if next(islice(found.walk(), _MAX_PARTS, None), None):
            raise ZudilinError(f"the formula is too long once {name} is written out")
        return found
    return replace(tree, parts=tuple(parts))
