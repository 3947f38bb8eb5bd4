"""What the screen can show."""

from typing import NamedTuple


class Terminal(NamedTuple):
    width: int = 80
    colour: bool = False
    unicode: bool = True
