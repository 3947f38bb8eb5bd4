"""The one kind of error that users are meant to see."""

from __future__ import annotations


class ZudilinError(Exception):
    """Input that cannot be worked on. The message names the cause.

    If it names one term of a sequence, `place` is the index as it is spelled there, and its value.
    """

    def __init__(self, *args: object, place: tuple[str, int] | None = None) -> None:
        super().__init__(*args)
        self.place = place


class SizeError(ZudilinError):
    """A number, polynomial or series is too large to work out. That says nothing against the formula."""


class ErrorAtIndex(ZudilinError):
    """A fault of one term of a sequence. A cause that `ends_in_aside` needs a comma before the index."""

    def __init__(self, cause: str, index: str, n: int, *, ends_in_aside: bool = False) -> None:
        super().__init__(cause, index, n, place=(index, n))
        self.cause, self.index, self.n, self.ends_in_aside = cause, index, n, ends_in_aside

    def __str__(self) -> str:
        return f"{self.cause}{',' * self.ends_in_aside} for {self.index} = {self.n}"

    def restated(self, index: str, n: int, opening: str = "") -> ErrorAtIndex:
        """For whoever renames or rescales the index."""
        return ErrorAtIndex(opening + self.cause, index, n, ends_in_aside=self.ends_in_aside)


def record_name(kind: str) -> str:
    """A kind of record, as an error names it."""
    if kind == "record":
        return "a record"
    return f"{'an' if kind[0] in 'aeiou' else 'a'} {kind} record"


def explain(error: Exception) -> str:
    """What to tell the user about any exception, in place of a traceback."""
    if isinstance(error, ZudilinError):
        return str(error)
    if isinstance(error, ZeroDivisionError):
        return "division by zero"
    if isinstance(error, RecursionError):
        return "the nesting or recursion is too deep"
    if isinstance(error, (MemoryError, OverflowError)):
        return "the result is too large for this machine"
    return f"internal error, so there is no result; please report it ({type(error).__name__}: {str(error)[:200]})"
