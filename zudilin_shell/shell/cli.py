"""The zudilin-shell command."""

from __future__ import annotations

import argparse
import contextlib
import io
import os
import signal
import sys
from typing import NoReturn, cast

from .. import __version__
from ..errors import ZudilinError, explain
from ..files import is_same_file, read_text
from ..language.syntax.scripts import script_statements
from . import transcripts
from .driver import Driver
from .pipe import piped_statements
from .recorder import Recorder
from .screen import Screen
from .supervisor import Supervisor


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"Error, {message}\n{self.format_usage()}")


def _seconds(text: str) -> float:
    with contextlib.suppress(ValueError):
        if 0 < float(text) < float("inf"):
            return float(text)
    raise argparse.ArgumentTypeError(f"{text!r} is not a positive number of seconds")


def _options(arguments: list[str]) -> argparse.Namespace:
    parser = _Parser(
        prog="zudilin-shell",
        description="Apéry limits of binomial sums. Without arguments, the interactive shell starts.",
        allow_abbrev=False,
    )
    parser.add_argument("files", nargs="*", metavar="FILE", help="scripts to run, or transcripts; - is standard input")
    mode = parser.add_mutually_exclusive_group()
    mode.add_argument(
        "-c", dest="code", metavar="STATEMENTS", action="append", help="run these statements, after any files"
    )
    mode.add_argument("--replay", action="store_true", help="run the transcripts again and show them")
    mode.add_argument(
        "--check", action="store_true", help="exit 1, with a diff, where a result differs from the recorded one"
    )
    parser.add_argument("--record", metavar="FILE", help="write the transcript as the work goes on")
    parser.add_argument("--format", choices=("rich", "plain", "json", "latex"), default="rich", help="default: rich")
    parser.add_argument("--time-limit", type=_seconds, metavar="SECONDS", help="stop any statement that takes longer")
    parser.add_argument("--version", action="version", version=f"zudilin-shell {__version__}")
    # argparse would take statements such as -1/2; for an option.
    for i in reversed(range(len(arguments) - 1)):
        if arguments[i] == "-c" and arguments[i + 1].startswith("-"):
            arguments[i + 1] = " " + arguments[i + 1]
    options = parser.parse_intermixed_args(arguments)
    if (options.replay or options.check) and not options.files:
        parser.error("--replay and --check need at least one transcript")
    if options.record and any(is_same_file(options.record, path) for path in options.files):
        parser.error("--record needs another file than those being run")
    has_work = bool(options.files) or options.code is not None
    options.interactive = not has_work and bool(sys.stdin) and sys.stdin.isatty()
    if not has_work:
        options.files = ["-"]
    return options


def _run_file(driver: Driver, path: str, options: argparse.Namespace) -> None:
    if options.check:
        driver.failed |= not transcripts.check(driver, path)
    elif options.replay:
        transcripts.replay(driver, path)
    elif path == "-":
        driver.run_all(piped_statements(cast(io.BufferedReader, sys.stdin.buffer)) if sys.stdin else ())
    else:
        driver.run_all(script_statements(read_text(path)), path)


def _run(driver: Driver, options: argparse.Namespace) -> int:
    if options.interactive:
        from .prompt import interact

        interact(driver)
        return 0
    for path in options.files:
        try:
            _run_file(driver, path, options)
        except ZudilinError as error:
            driver.screen.error(str(error))
            driver.failed = True
        if driver.quits and not (options.check or options.replay):
            break
    for code in options.code or ():
        driver.run_all(() if driver.quits else script_statements(code))
    return int(driver.failed)


def main() -> int:
    screen = Screen()
    options = _options(sys.argv[1:])
    transcript = os.path.realpath(options.record) if options.record else None
    supervisor, recorder = Supervisor(options.time_limit, options.interactive, options.format, transcript), None
    for name in ("SIGTERM", "SIGHUP"):
        if hasattr(signal, name) and signal.getsignal(getattr(signal, name)) is not signal.SIG_IGN:
            signal.signal(getattr(signal, name), lambda number, _: sys.exit(128 + number))
    try:
        supervisor.start()
        recorder = Recorder(options.record) if options.record else None
        return _run(Driver(supervisor, screen, options.format, recorder), options)
    except KeyboardInterrupt:
        screen.error("interrupted")
    except BrokenPipeError:  # The reader has seen enough, as with `| head`.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except OSError as error:
        screen.error(f"input or output failed: {error.strerror or error}")
    except Exception as error:
        screen.error(explain(error))
    finally:
        supervisor.stop()
        if recorder is not None:
            recorder.close()
    return 1
