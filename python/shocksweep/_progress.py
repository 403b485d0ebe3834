"""The progress of a sweep, in a terminal or a notebook."""

import html
import shutil
import sys
from typing import Any

from . import _core

_SECONDS_BEFORE_FIRST = 0.5
_SECONDS_BETWEEN = 0.2


def _notebook_display() -> Any:
    """IPython's display module, if a kernel of it runs this code; else None."""
    ipython = sys.modules.get("IPython")
    in_kernel = ipython is not None and hasattr(ipython.get_ipython(), "kernel")
    return sys.modules.get("IPython.display") if in_kernel else None


class ProgressBar:
    """Appears only once a sweep has taken a moment, and leaves nothing behind."""

    def __init__(self, wanted: bool | None) -> None:
        self._display = _notebook_display()
        watched = self._display is not None or (hasattr(sys.stderr, "isatty") and sys.stderr.isatty())
        self._enabled = watched if wanted is None else wanted
        self._due = 0.0 if wanted else _SECONDS_BEFORE_FIRST
        self._handle: Any = None
        self._width = 0

    def show(self, fraction: float, seconds: float, text: str) -> None:
        if not self._enabled or seconds < self._due:
            return
        self._due = seconds + _SECONDS_BETWEEN
        if self._display is None:
            self._draw_line(_core.progress_line(fraction, text, shutil.get_terminal_size().columns))
            return
        page = {
            "text/html": f'<progress value="{fraction:.3f}"></progress> {html.escape(text)}',
            "text/plain": text,
        }
        if self._handle is None:
            self._handle = self._display.display(page, raw=True, display_id=True)
        else:
            self._handle.update(page, raw=True)

    def clear(self) -> None:
        if self._handle is not None:
            self._handle.update({"text/html": "", "text/plain": ""}, raw=True)
        if self._width > 0:
            self._draw_line("")
            print(end="\r", file=sys.stderr, flush=True)

    def _draw_line(self, line: str) -> None:
        print("\r" + line.ljust(self._width), end="", file=sys.stderr, flush=True)
        self._width = len(line)
