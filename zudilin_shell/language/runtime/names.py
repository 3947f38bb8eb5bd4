"""Where a name's value lives, and what to say about a name that has none."""

from __future__ import annotations

import os
from collections.abc import Iterable

from flint import fmpq

from ... import symbolic
from ...errors import ZudilinError
from ...names import spelling
from ...symbolic.numbers import is_symbolic
from ..values import BUILTINS, DEFAULT_ORDER, NULL, Builtin, Frame, Truth, Value, free_names, owner
from ..values.notation import to_text
from .reserved_names import RESERVED
from .session import Session
from .substitution import with_values_inside

SYMBOLIC_CONSTANTS = ("Pi", "gamma", "Catalan", "I", "infinity")
_FIXED: dict[str, Value] = {"NULL": NULL, **{truth.value: truth for truth in Truth}}
CONSTANTS = (*SYMBOLIC_CONSTANTS, *_FIXED)
SETTINGS = ("Digits", "Order")
"""Assigned in a procedure, these last for the call."""
_OTHER_SYSTEMS = {
    "choose": "binomial", "binom": "binomial", "comb": "binomial", "fact": "factorial", "help": "ezra",
    "risingfactorial": "RF", "sumtools": "zeil", "zudilin": "ezra", "polygamma": "Psi", "range": "seq",
}  # fmt: skip


def unassigned(name: str, *, quoted: bool) -> Value:
    if name == "Order" and not quoted:
        return fmpq(DEFAULT_ORDER)
    if name in _FIXED:
        return _FIXED[name]
    return (BUILTINS.get(name) if name in RESERVED else None) or symbolic.operations.named(name)


def as_procedure(value: Value, session: Session) -> Value:
    """The procedure that a plain name stands for when it is called, or else the value itself."""
    name = symbolic.operations.symbol_name(value) if is_symbolic(value) else None
    return BUILTINS[name] if name in BUILTINS and name not in session.function_names else value


def spelled(value: Value) -> str | None:
    """The text of a string or a name."""
    if isinstance(value, (str, Builtin)):
        return value if isinstance(value, str) else value.name
    name = symbolic.operations.symbol_name(value) if is_symbolic(value) else None
    return None if name is None else spelling(name)


def joined(parts: Iterable[Value]) -> str:
    return "".join(to_text(part) if (text := spelled(part)) is None else text for part in parts)


def stored(name: str, frame: Frame | None, session: Session) -> Value | None:
    home = owner(name, frame)
    if home is not None:
        return home.variables[name]
    if name in session.timed_names:
        session.clock_reads += 1
    return fmpq(session.digits) if name == "Digits" else session.variables.get(name)


def store(name: str, value: Value | None, frame: Frame | None, session: Session) -> None:
    home = owner(name, frame)
    if home is not None:
        home.variables[name] = value
        if not home.running:
            session.note_change(home, name)
    elif name in CONSTANTS:
        raise ZudilinError(f"{name} is a constant and cannot be assigned: choose another name")
    else:
        session.store(name, value)


def fully_evaluated(value: Value, session: Session, pending: tuple[str, ...]) -> Value:
    """A global's value with the names in it that have been assigned since replaced, as in Maple."""
    assigned = sorted(name for name in free_names(value) if name in session.variables)
    if cycle := next((name for name in assigned if name in pending), None):
        raise ZudilinError(f"{cycle} is defined in terms of itself: clear it with {cycle} := '{cycle}'")
    values = {name: fully_evaluated(session.variables[name], session, (*pending, name)) for name in assigned}
    return with_values_inside(value, values, session.digits) if values else value


def _is_within(typed: str, meant: str, slips: int) -> bool:
    """A slip is a letter that is wrong, missing or extra, or two that have changed places."""
    if abs(len(typed) - len(meant)) > slips or typed == meant or not slips:
        return typed == meant
    same = len(os.path.commonprefix([typed, meant]))
    a, b = typed[same:], meant[same:]
    repairs = [(a[1:], b), (a, b[1:]), (a[1:], b[1:]), *([(a[2:], b[2:])] if a[:2] == b[1::-1] else [])]
    return any(_is_within(*repair, slips - 1) for repair in repairs)


def nearest(name: str, candidates: Iterable[str]) -> str | None:
    """The one that was likely meant. The longer a name is, the more slips it may hold."""
    ordered = sorted(candidates, key=lambda each: (sorted(each.lower()) != sorted(name.lower()), each))
    for slips in range(3 if len(name) >= 8 else 2):
        for each in ordered:
            starts_alike = name[:1].lower() == each[:1].lower()
            is_likely = len(name) + starts_alike > 4 or sorted(each.lower()) == sorted(name.lower())
            if is_likely and _is_within(name.lower(), each.lower(), slips):
                return each
    return None


def suggestion(name: str, session: Session) -> str:
    known = _OTHER_SYSTEMS.get(name.lower()) or nearest(name, [*BUILTINS, *session.variables])
    return f"did you mean {known}?" if known else "ezra() lists the procedures."


def require_function_name(name: str, session: Session) -> None:
    """Short names such as u(n) stand for unknown functions. A longer one is taken for a slip."""
    looks_known = name.lower() in {known.lower() for known in RESERVED if len(known) > 1}
    if name not in session.function_names and (looks_known or len(name.rstrip("0123456789")) > 2):
        raise ZudilinError(f"unknown procedure {name}; {suggestion(name, session)}")
