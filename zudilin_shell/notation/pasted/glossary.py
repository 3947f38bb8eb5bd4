"""Writing into a formula what the words after it say that its letters stand for."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from ...errors import ZudilinError
from .clauses import Gloss
from .labels import SERIES_LETTERS
from .trees import BINDERS, Tree, filled, over

_MAX_PARTS = 2000


def explained(tree: Tree, given: Mapping[str, Gloss]) -> tuple[Tree, list[str]]:
    """The tree with those letters written out, and the clauses used."""
    glosses = {name: _closed(gloss, given) for name, gloss in given.items()}
    used: list[str] = []
    while name := next((name for name in glosses if _is_ready(name, tree, glosses)), None):
        gloss = glosses.pop(name)
        written = _short(_written_out(tree, name, gloss), name)
        indices = {part.text for part in tree.walk() if part.kind in BINDERS and part.kind != "composed"}
        if strays := (written.names - tree.names) & indices:
            raise ZudilinError(f"{name} depends on {min(strays)} outside its range: write {name} into the formula")
        tree = written
        used += gloss.texts
    return tree, used


def _closed(gloss: Gloss, glosses: Mapping[str, Gloss]) -> Gloss:
    """A letter that depends on a function's parameter is written into it first, so that it follows the argument."""
    for _ in glosses if gloss.parameters else ():
        for name, inner in glosses.items():
            if name in gloss.body.names - {*gloss.parameters} and _as_letter(inner) is not None:
                body = _short(_written_out(gloss.body, name, inner), name)
                gloss = replace(gloss, body=body, texts=gloss.texts + inner.texts)
    return gloss


def _short(tree: Tree, name: str) -> Tree:
    if tree.size > _MAX_PARTS:
        raise ZudilinError(f"the formula is too long once {name} is written out")
    return tree


def _as_letter(gloss: Gloss) -> Tree | None:
    """What the letter stands for with no argument: C may be short for C(x)."""
    is_series = len(gloss.parameters) == 1 and gloss.parameters[0] in SERIES_LETTERS
    return gloss.body if is_series or not gloss.parameters else None


def _parameters(gloss: Gloss) -> tuple[str, ...]:
    """A letter that is defined as a series in x may be called too."""
    names = tuple(gloss.body.names)
    return gloss.parameters or (names if len(names) == 1 and names[0] in SERIES_LETTERS else ())


def _uses(tree: Tree, name: str, gloss: Gloss) -> bool:
    is_letter = name in tree.names and _as_letter(gloss) is not None
    return is_letter or any(_is_call(part, name, gloss) for part in tree.walk())


def _is_call(tree: Tree, name: str, gloss: Gloss) -> bool:
    return (tree.kind, tree.text) == ("unknown", name) and len(tree.parts) == len(_parameters(gloss))


def _is_ready(name: str, tree: Tree, glosses: Mapping[str, Gloss]) -> bool:
    """A letter waits for the definitions that hold it, so one that is defined by itself stays."""
    gloss = glosses[name]
    holders = (other for other in glosses.values() if name not in other.parameters)
    return _uses(tree, name, gloss) and not any(
        _uses(other.body, name, gloss) and (other is gloss or _is_needed(other, tree, glosses)) for other in holders
    )


def _is_needed(gloss: Gloss, tree: Tree, glosses: Mapping[str, Gloss]) -> bool:
    name = next(name for name, each in glosses.items() if each is gloss)
    return any(_uses(user, name, gloss) for user in (tree, *(each.body for each in glosses.values())))


def _written_out(tree: Tree, name: str, gloss: Gloss, *, is_bound: bool = False) -> Tree:
    if (tree.kind, tree.text) == ("name", name) and not is_bound and (body := _as_letter(gloss)):
        return over("group", body)
    binds = tree.kind in BINDERS and tree.text == name
    parts = [
        _written_out(part, name, gloss, is_bound=is_bound or (binds and place == 0))
        for place, part in enumerate(tree.parts)
    ]
    if _is_call(tree, name, gloss):
        values = {parameter: over("group", part) for parameter, part in zip(_parameters(gloss), parts, strict=True)}
        return _short(over("group", filled(gloss.body, values)), name)
    return replace(tree, parts=tuple(parts))
