"""A Python function as the call of a survey."""

from __future__ import annotations

import inspect
import pickle
import warnings
from collections.abc import Callable, Iterable, Mapping

import cloudpickle
from flint import fmpq

from ...errors import ZudilinError
from ...notes import ZudilinWarning, note
from ..callers import for_python
from .fingerprints import fingerprint


class PythonCall:
    """cloudpickle sends lambdas and a notebook's functions by value, and those of a module by name."""

    def __init__(self, function: Callable[..., object], names: Iterable[str]) -> None:
        _require_parameters(function, names)
        try:
            self._pickle: bytes = cloudpickle.dumps(function)
        except Exception as error:
            raise ZudilinError(f"the function cannot be sent to another process: {_cause(error)}") from None
        self._function = function

    def __getstate__(self) -> dict[str, bytes]:
        return {"_pickle": self._pickle}

    def identity(self) -> dict[str, object]:
        name = getattr(self._function, "__name__", type(self._function).__name__)
        return {"function": name, "code": fingerprint(self._function)}

    def __call__(self, values: Mapping[str, fmpq]) -> object:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", ZudilinWarning)
            try:
                return pickle.loads(self._pickle)(**{name: for_python(value) for name, value in values.items()})
            except (ZudilinError, ZeroDivisionError):
                raise
            except Exception as error:
                raise ZudilinError(f"the function raised {_cause(error)}") from None
            finally:
                for warning in caught:
                    if warning.category is ZudilinWarning:
                        note(str(warning.message))


def _cause(error: Exception) -> str:
    return f"{type(error).__name__}: {str(error)[:200]}"


def _require_parameters(function: Callable[..., object], names: Iterable[str]) -> None:
    try:
        inspect.signature(function).bind(**dict.fromkeys(names))
    except (TypeError, ValueError) as error:
        raise ZudilinError(f"the function must take the parameters by name: {error}") from None
