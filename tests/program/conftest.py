"""The built program and Python package, run in a folder of each test's own."""

import json
import os
import subprocess
import sys
import time
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("SHOCKSWEEP_BUILD", ROOT / "build"))
PROGRAM = str(BUILD / "shocksweep")
STAND_IN = BUILD / "tests/stand-in"
NVRTC_12 = ROOT / "build/toolkit-12/nvidia/cuda_nvrtc/lib"
sys.path.insert(0, str(BUILD / "python"))

SMALL = {"problem": "goldberg-abarbanel", "dx": 0.1, "theta": [0, 0.5, 1]}


@pytest.fixture(autouse=True)
def _own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def write_config(config, name="config.json"):
    Path(name).write_text(json.dumps(config))
    return name


def call(*words, status=0, **options):
    done = subprocess.run([PROGRAM, *map(str, words)], capture_output=True, text=True, timeout=200, **options)
    assert done.returncode == status, done.stderr
    return done


def strict_json(text):
    return json.loads(text, parse_constant=lambda word: pytest.fail(f"{word} is not JSON"))


def without_run(path):
    """A results file, less the part that tells how it was run."""
    text = Path(path).read_text()
    return text[: text.rindex('"run":')] if str(path).endswith(".json") else text


def other_machine(contents, name="machine", **variables):
    """An environment in which these files of /proc and /sys hide the real ones."""
    root = Path(name).absolute()
    for path, text in contents.items():
        (root / path).parent.mkdir(parents=True, exist_ok=True)
        (root / path).write_text(text)
    library = str(BUILD / "tests/libother_machine.so")
    return {**os.environ, "LD_PRELOAD": library, "IMITATED_ROOT": str(root), **variables}


def stand_in(*more_libraries, **settings):
    """An environment whose GPUs are the PTX interpreter's; tests/ptx/devices.hpp has the settings."""
    if not STAND_IN.exists():
        pytest.skip("built without nvcc")
    libraries = ":".join(map(str, [STAND_IN, *more_libraries]))
    variables = {f"PTX_{name.upper()}": str(value) for name, value in settings.items()}
    return {**os.environ, "LD_LIBRARY_PATH": libraries, **variables}


def files():
    return sorted(path.name for path in Path().iterdir())


def wait_for(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.002)
