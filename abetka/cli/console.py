"""Messages and the progress bar, both on standard error."""

import sys
from typing import TYPE_CHECKING, Self

if TYPE_CHECKING:
    from rich.progress import Progress


def say(message: str) -> None:
    """One line, whatever a file's name holds."""
    shown = "".join(c if c.isprintable() else repr(c)[1:-1] for c in message)
    print(f"abetka: {shown}", file=sys.stderr, flush=True)


class Console:
    """Shows a bar from the first page of several, if standard error is a terminal."""

    def __init__(self, shares_terminal: bool = False) -> None:
        self._wanted = sys.stderr.isatty() and not shares_terminal
        self._bar: Progress | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._bar:
            self._bar.stop()

    def note(self, message: str) -> None:
        say(message)

    def progress(self, pages_done: int, pages_expected: int) -> None:
        if self._wanted and self._bar is None and pages_expected > 1:
            from rich import console, progress

            self._bar = progress.Progress(
                "Reading",
                progress.BarColumn(),
                progress.MofNCompleteColumn(),
                progress.TimeRemainingColumn(),
                console=console.Console(stderr=True, soft_wrap=True),
                auto_refresh=False,
                transient=True,
                redirect_stdout=False,
            )
            self._bar.add_task("")
            self._bar.start()
        if self._bar:
            self._bar.update(
                self._bar.task_ids[0], completed=pages_done, total=pages_expected, refresh=True
            )
