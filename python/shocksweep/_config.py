"""From Python objects to the text of a config."""

import json
import os
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._arrays import has_positions, is_numeric_array, plain_array

Profiles = dict[str, NDArray[np.float64]]


class Encoder:
    """Encodes the arguments of one call. `notes` gathers what of them goes unused."""

    def __init__(self, analyses: bool, headers: list[str]) -> None:
        self._headers = headers
        self._analyses = analyses
        self._keys_in_use: list[str] = []
        self.notes: list[str] = []

    def encode_call(
        self, config: Mapping[str, Any] | str | os.PathLike[str], overrides: Mapping[str, Any]
    ) -> tuple[str, str, list[str], Profiles]:
        """The config's path or else its text, its overrides, and the initial data that are arrays."""
        path = "" if isinstance(config, Mapping) else os.fspath(config)
        keys = dict(config) if isinstance(config, Mapping) else {}
        sets = dict(overrides)
        profiles: Profiles = {}
        self._keys_in_use = [str(key) for key in (*keys, *sets)]
        if path and not self._analyses and any(_fold(key) == "cases" for key in sets):
            self._keys_in_use += json.loads(_core.read_config(path, self._headers))
        if not self._analyses and (_holds_profiles(keys) or _holds_profiles(sets)):
            stored = json.loads(_core.read_config(path, self._headers)) if path else keys
            initial = _override_initial(_initial_of(stored), sets)
            sets = {key: value for key, value in sets.items() if not _is_initial(key)}
            replacement: dict[str, Any] = {"initial": initial}
            if any(map(is_numeric_array, initial.values())):
                profiles, is_batch = self._profiles_of(initial)
                chooses = any(_fold(key) == "profile" for key in (*stored, *sets))
                last = len(next(iter(profiles.values()))) - 1
                replacement = (
                    {"profile": {"from": 0, "to": last, "step": 1}} if is_batch and not chooses else {}
                )
            if path:
                sets = {"initial": None, **replacement, **sets}
            else:
                keys = _replace_initial(keys, replacement)
        text = "" if path else self._encode("", keys)
        return path, text, [f"{key}={self._encode(key, value)}" for key, value in sets.items()], profiles

    def _encode(self, key: str, value: Any) -> str:
        return json.dumps(self._plain(key, value))

    def _plain(self, key: str, value: Any) -> Any:
        """A number that is not finite goes as text, so that the refusal names its key."""
        if hasattr(value, "columns") and hasattr(value, "to_dict"):
            return self._plain(key, self._rows_of(value))
        if hasattr(value, "__array__"):
            parts = _fold(key).split(".")
            is_formula = parts[-2:-1] in (["exact"], ["first_step"], ["coefficients"])
            if (is_formula or parts in (["bed"], ["area"])) and is_numeric_array(value):
                raise ValueError(
                    f'"{key}" takes an expression, not an array; for an axis of numbers, give a list'
                )
            items = plain_array(key, value).tolist()
            if not hasattr(items, "__array__"):
                return self._plain(key, items)
        if isinstance(value, Mapping):
            return {str(name): self._plain(f"{key}.{name}".lstrip("."), item) for name, item in value.items()}
        if isinstance(value, list | tuple | range):
            return [self._plain(key, item) for item in value]
        if isinstance(value, os.PathLike):
            return os.fspath(value)
        if isinstance(value, float) and not np.isfinite(value):
            return str(value)
        if value is None or isinstance(value, str | int | float):
            return value
        raise ValueError(f"a config cannot hold a {type(value).__name__}")

    def _rows_of(self, frame: Any) -> list[dict[str, Any]]:
        """A DataFrame as rows of "cases". Levels of its index that name keys count as columns."""
        levels = [(name, frame.index.get_level_values(i)) for i, name in enumerate(frame.index.names)]
        series = [*levels, *frame.items()]
        names = [str(heading) for heading, _ in series]
        holds_numbers = [values.dtype.kind in "iuf" for _, values in series]
        remarks = _core.find_remarks(self._analyses, names, holds_numbers, self._keys_in_use, self._headers)
        columns: dict[str, list[Any]] = {}
        for position, (heading, values) in enumerate(series):
            name = names[position]
            if heading is None or remarks[position]:
                if position >= len(levels):
                    self.notes.append(f'"cases": ignoring the column "{name}", which names no key')
                continue
            cells = [None if absent else cell for cell, absent in zip(values, values.isna(), strict=True)]
            if columns.setdefault(name, cells) != cells:
                raise ValueError(f'"cases" has the column "{name}" twice')
        if not columns:
            raise ValueError('"cases" has no column that names a key')
        return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]

    def _profiles_of(self, initial: Mapping[str, Any]) -> tuple[Profiles, bool]:
        """Numbers beside the arrays stand for constant profiles. The flag tells a batch from one."""
        for name, value in initial.items():
            if has_positions(value):
                self.notes.append(
                    f'"initial.{name}": the index is not read as x; the values are spread evenly'
                )
        try:
            arrays = np.broadcast_arrays(
                *(plain_array(f"initial.{name}", value).astype(np.float64) for name, value in initial.items())
            )
        except (ValueError, TypeError) as error:
            raise ValueError(f'"initial" must hold numbers and arrays of one shape: {error}') from None
        if arrays[0].ndim > 2 or arrays[0].size == 0:
            raise ValueError(
                f'"initial" takes the shape (points,) or (profiles, points), not {arrays[0].shape}'
            )
        profiles = {
            name: np.array(array, ndmin=2, order="C") for name, array in zip(initial, arrays, strict=True)
        }
        return profiles, arrays[0].ndim == 2


def _fold(key: Any) -> str:
    return str(key).strip().lower()


def _is_initial(key: Any) -> bool:
    return _fold(key).split(".")[0] == "initial"


def _entries_of(key: Any, value: Any) -> dict[str, Any]:
    """What one key of the initial data, nested or dotted, gives each variable."""
    if _fold(key) != "initial":
        return {_fold(key).removeprefix("initial."): value}
    if isinstance(value, list | tuple) and len(value) == 1:
        value = value[0]
    return {_fold(name): item for name, item in value.items()} if isinstance(value, Mapping) else {}


def _holds_profiles(keys: Mapping[str, Any]) -> bool:
    entries = (_entries_of(key, value) for key, value in keys.items() if _is_initial(key))
    return any(is_numeric_array(item) for entry in entries for item in entry.values())


def _initial_of(keys: Mapping[str, Any]) -> dict[str, Any]:
    initial: dict[str, Any] = {}
    for key in filter(_is_initial, keys):
        for name, value in _entries_of(key, keys[key]).items():
            if name in initial:
                raise ValueError(f'the key "initial.{name}" is repeated')
            initial[name] = value
    return initial


def _override_initial(initial: dict[str, Any], overrides: Mapping[str, Any]) -> dict[str, Any]:
    """As --set does: "initial" replaces all variables, a dotted key one, and None removes."""
    for key in filter(_is_initial, overrides):
        initial = ({} if _fold(key) == "initial" else initial) | _entries_of(key, overrides[key])
    return {name: value for name, value in initial.items() if value is not None}


def _replace_initial(keys: Mapping[str, Any], replacement: Mapping[str, Any]) -> dict[str, Any]:
    """The replacement takes the place of the initial data among the axes."""
    replaced: dict[str, Any] = {}
    for key, value in keys.items():
        replaced |= replacement if _is_initial(key) else {key: value}
    return replaced | dict(replacement)
