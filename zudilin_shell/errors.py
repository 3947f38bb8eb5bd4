"""The one kind of error that users are meant to see."""


class ZudilinError(Exception):
    """Input that cannot be worked on. The message names the cause."""


class SizeError(ZudilinError):
    """A number, polynomial or series is too large to work out. That says nothing against the formula."""


class ErrorAtIndex(ZudilinError):
    """A fault of one term of a sequence. Whoever renames or rescales the index can say so anew."""

    def __init__(self, cause: str, index: str, n: int) -> None:
        super().__init__(cause, index, n)
        self.cause, self.index, self.n = cause, index, n

    def __str__(self) -> str:
        return f"{self.cause} for {self.index} = {self.n}"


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
