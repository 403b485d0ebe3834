"""From Python objects to the text of a config."""

import json
import os
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray


def encode(value: Any) -> str:
    """JSON. A number that is not finite goes as text, so that the refusal names its key."""
    return json.dumps(_plain(value))


def _plain(value: Any) -> Any:
    if hasattr(value, "columns") and hasattr(value, "to_dict"):  # A DataFrame, as rows of "cases".
        rows = value.astype(object).where(value.notna(), None).to_dict("records")
        return _plain(rows)
    if hasattr(value, "__array__"):
        return _plain(np.asarray(value).tolist())
    if isinstance(value, Mapping):
        return {str(key): _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple | range):
        return [_plain(item) for item in value]
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, float) and not np.isfinite(value):
        return str(value)
    if value is None or isinstance(value, str | int | float):
        return value
    raise ValueError(f"a config cannot hold a {type(value).__name__}")


def split_profiles(config: Mapping[str, Any]) -> tuple[dict[str, Any], dict[str, NDArray[np.float64]]]:
    """Takes the arrays out of "initial". Numbers beside them stand for constant profiles."""
    initial = config.get("initial")
    if not isinstance(initial, Mapping) or not any(_is_numeric_array(value) for value in initial.values()):
        return dict(config), {}
    try:
        arrays = np.broadcast_arrays(*(np.asarray(value, dtype=np.float64) for value in initial.values()))
    except (ValueError, TypeError) as error:
        raise ValueError(f'"initial" must hold numbers and arrays of one shape: {error}') from None
    if arrays[0].ndim > 2 or arrays[0].size == 0:
        raise ValueError(f'"initial" takes the shape (points,) or (profiles, points), not {arrays[0].shape}')
    keys: dict[str, Any] = {}
    for key, value in config.items():
        if key != "initial":
            keys[key] = value
        elif arrays[0].ndim == 2 and "profile" not in config:
            keys["profile"] = {"from": 0, "to": len(arrays[0]) - 1, "step": 1}
    return keys, {
        str(name): np.array(array, ndmin=2, order="C") for name, array in zip(initial, arrays, strict=True)
    }


def _is_numeric_array(value: Any) -> bool:
    return hasattr(value, "__array__") and np.ndim(value) > 0 and np.asarray(value).dtype.kind in "biuf"
