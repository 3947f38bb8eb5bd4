"""Where a name's value lives, and what to say about a name that has none."""

from __future__ import annotations

import difflib
from collections.abc import Iterable

from flint import fmpq

from ... import library
from ...errors import ZudilinError
from ...library.numbers import is_symbolic
from ..values import BUILTINS, DEFAULT_ORDER, NULL, Frame, Truth, Value, free_names, owner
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
    return (BUILTINS.get(name) if name in RESERVED else None) or library.formulas.named(name)


def as_procedure(value: Value, session: Session) -> Value:
    """The procedure that a plain name stands for when it is called, or else the value itself."""
    name = library.formulas.symbol_name(value) if is_symbolic(value) else None
    return BUILTINS[name] if name in BUILTINS and name not in session.function_names else value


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


def nearest(name: str, candidates: Iterable[str], cutoff: float = 0.6) -> str | None:
    by_lower = {candidate.lower(): candidate for candidate in sorted(candidates)}
    close = difflib.get_close_matches(name.lower()[:60], by_lower, 1, cutoff)
    return by_lower[close[0]] if close else None


def suggestion(name: str, session: Session) -> str:
    known = _OTHER_SYSTEMS.get(name.lower()) or nearest(name, [*BUILTINS, *session.variables])
    return f"did you mean {known}?" if known else "ezra() lists the procedures."


def require_function_name(name: str, session: Session) -> None:
    """Short names such as u(n) stand for unknown functions. A longer one is taken for a slip."""
    looks_known = name.lower() in {known.lower() for known in RESERVED if len(known) > 1}
    if name not in session.function_names and (looks_known or len(name.rstrip("0123456789")) > 2):
        raise ZudilinError(f"unknown procedure {name}; {suggestion(name, session)}")
