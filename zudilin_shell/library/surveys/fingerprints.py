"""A digest of a Python function and of what it uses, which is the same from one run to the next.

A pickle is not: it holds file names, line numbers and sets in any order, and only the names of a module's functions.
"""

from __future__ import annotations

import hashlib
import sys
import sysconfig
from collections.abc import Iterable, Iterator
from functools import partial
from types import CellType, CodeType, FunctionType, MethodType, ModuleType
from typing import Any

import cloudpickle
import sympy as sp

from ..results import Result

_PACKAGE = __name__.partition(".")[0]
_INSTALLED = tuple(sysconfig.get_path(name) for name in ("stdlib", "purelib", "platlib"))


def fingerprint(function: object) -> str:
    return hashlib.sha256(repr(_Outline()(function)).encode()).hexdigest()[:24]


def _is_installed(module: str) -> bool:
    """Of such a module's functions only the names count, so that an upgrade does not end a survey."""
    path = getattr(sys.modules.get(module), "__file__", None) or ""
    top = module.partition(".")[0]
    return module != "__main__" and (top == _PACKAGE or top in sys.stdlib_module_names or path.startswith(_INSTALLED))


def _names(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names(constant)


class _Outline:
    """Turns a value into nested lists of plain ones."""

    def __init__(self) -> None:
        self._open: list[int] = []

    def __call__(self, value: Any, names: Iterable[str] = ()) -> Any:
        """`names` are those that the code around it can look up in a module."""
        if id(value) in self._open:
            return ["again", self._open.index(id(value))]
        self._open.append(id(value))
        outline = [type(value).__name__, self._parts(value, names)]
        self._open.pop()
        return outline

    def _parts(self, value: Any, names: Iterable[str]) -> Any:
        match value:
            case None | str() | bytes() | float() | complex():
                return value
            case int():
                return hex(value)
            case sp.Basic():
                return sp.srepr(value)
            case list() | tuple():
                return list(map(self, value))
            case set() | frozenset():
                return sorted(repr(self(item)) for item in value)
            case dict():
                return [[self(key), self(item)] for key, item in value.items()]
            case Result():
                return [[name, self(value.entry(name))] for name in value.fields]
            case ModuleType():
                return value.__name__ if _is_installed(value.__name__) else self._used(vars(value), names)
        return self._behaviour(value)

    def _behaviour(self, value: Any) -> Any:
        match value:
            case FunctionType() | type() if _is_installed(value.__module__ or "") and "<" not in value.__qualname__:
                return [value.__module__.partition(".")[0], value.__qualname__]
            case FunctionType():
                cells = [cell.cell_contents for cell in value.__closure__ or () if cell != CellType()]
                names = list(_names(value.__code__))
                own = self([value.__code__, value.__defaults__, value.__kwdefaults__])
                return [own, [self(each, names) for each in cells], self._used(value.__globals__, names)]
            case CodeType():
                handlers = getattr(value, "co_exceptiontable", b"")
                return self([value.co_code, handlers, value.co_consts, value.co_names, value.co_varnames])
            case type():
                members = {name: x for name, x in vars(value).items() if callable(x) or not name.startswith("__")}
                return self([value.__bases__, members])
            case partial():
                return self([value.func, value.args, value.keywords])
            case MethodType():
                return self([value.__func__, value.__self__])
            case staticmethod() | classmethod():
                return self(value.__func__)
            case property():
                return self(value.fget)
        if hasattr(value, "__wrapped__"):
            return self([type(value), value.__wrapped__])
        if hasattr(value, "__dict__") and not _is_installed(type(value).__module__):
            return self([type(value), vars(value)])
        try:
            return cloudpickle.dumps(value)
        except Exception:  # Such as a lock or an open file in a module. Its type is all that lasts.
            return None

    def _used(self, space: dict[str, object], names: Iterable[str]) -> Any:
        return [[name, self(space[name], names)] for name in sorted(set(names)) if name in space]
