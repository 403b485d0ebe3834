from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

_Column = tuple[str, int, int, list[str], NDArray[np.float64]]
_Dimension = tuple[str, int, list[str]]

def solve(
    command: str,
    path: str,
    text: str,
    sets: list[str],
    profiles: dict[str, NDArray[np.float64]],
    backend: str,
    threads: int,
    headers: list[str],
    notify: Callable[[int, str], None],
    show: Callable[[float, float, str], None],
    /,
) -> tuple[
    list[_Column], list[dict[str, NDArray[np.float64]]], list[_Dimension], list[float], str, int, bool
]: ...
def report(
    overview: str,
    columns: list[_Column],
    folder: str,
    profiles: dict[str, NDArray[np.float64]],
    headers: list[str],
    /,
) -> str: ...
def read_config(path: str, headers: list[str], /) -> str: ...
def find_remarks(
    analyses: bool, headings: list[str], holds_numbers: list[bool], in_use: list[str], headers: list[str], /
) -> list[bool]: ...
def command_line(words: list[str], /) -> int: ...
def progress_line(fraction: float, text: str, columns: int, /) -> str: ...
def version() -> str: ...
