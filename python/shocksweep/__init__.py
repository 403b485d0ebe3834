"""Sweeps of difference schemes for one-dimensional conservation laws."""

import os
import warnings
from collections.abc import Mapping
from typing import Any

from . import _core
from ._config import encode, split_profiles
from ._results import Results

__all__ = ["Results", "StabilityWarning", "run", "stability"]
__version__ = _core.version()

Config = Mapping[str, Any] | str | os.PathLike[str]


class StabilityWarning(UserWarning):
    """Some cases lie outside the linear stability limits of their scheme."""


def run(
    config: Config,
    overrides: Mapping[str, Any] | None = None,
    *,
    backend: str = "auto",
    threads: int = 0,
) -> Results:
    """Solves every case of a config, given as a dict or as the path of a file.

    Arrays may serve as axes. In "initial", an array is one profile, or with two dimensions a batch
    of them, which becomes the axis "profile". `overrides` act like --set, with dotted keys.

    Raises ValueError for bad input, and RuntimeError for a fault while running.
    """
    return _solve(False, config, overrides, backend, threads)


def stability(config: Config, overrides: Mapping[str, Any] | None = None, *, threads: int = 0) -> Results:
    """Analyses the linear stability of every case of a config. Arguments are as for `run`."""
    return _solve(True, config, overrides, "cpu", threads)


def _solve(
    analyses: bool, config: Config, overrides: Mapping[str, Any] | None, backend: str, threads: int
) -> Results:
    path, text = "", ""
    profiles: dict[str, Any] = {}
    if isinstance(config, Mapping):
        keys, profiles = split_profiles(config)
        text = encode(keys)
    else:
        path = os.fspath(config)
    sets = [f"{key}={encode(value)}" for key, value in (overrides or {}).items()]

    def warn(message: str) -> None:
        warnings.warn(message, StabilityWarning, stacklevel=4)

    return Results(*_core.solve(analyses, path, text, sets, profiles, backend, threads, warn))
