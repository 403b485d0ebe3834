"""The NEON kernels, under qemu, against this machine's. scripts/check-arm.sh runs it."""

import json
import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
ON_ARM = {**os.environ, "SHOCKSWEEP_CXX": "aarch64-linux-gnu-g++"}
ARM = ["qemu-aarch64", ROOT / "build/arm/shocksweep"]

# Built ahead and on demand; cases in lanes and one grid in segments; both precisions.
SAMPLE = {
    "table 1": ["table-1.json"],
    "table 2": ["table-2.json"],
    "classic schemes": [
        "problems/burgers-sine.json",
        "scheme=hybrid,upwind,muscl,iterated,maccormack,leapfrog",
        "cfl=0.4,0.5,0.6",
    ],
    "gas": [
        "problems/sod.json",
        "scheme=hybrid,muscl,weno5-z",
        "precision=float64,float32",
        "cfl=0.3,0.4,0.5",
    ],
    "a long grid": ["problems/shu-osher.json", "scheme=muscl", "cells=5000", "t_end=0.05"],
    "a dry bed": ["problems/dam-break.json", "riemann.right.h=0", "scheme=hybrid-weno", "fallback=true"],
    "failures": ["problems/toro-2.json", "scheme=hybrid,upwind", "cfl=0.9,1.5"],
    "mhd": ["problems/brio-wu.json", "cells=100"],
    "own flux": ["flux/two-species.json", "cells=100"],
    "random draws": ["random-shock.json", "samples=20"],
    "a bed": ["gallery/hypar-dam-on-a-block.json", "cells=100"],
    "diffusion": ["gallery/pdebench-burgers.json", "cells=100"],
}


def solve(program, environment, config, *sets):
    words = ["run", ROOT / "configs" / config, "--backend=cpu", "-o-", "--set=save_fields=true"]
    done = subprocess.run(
        [*program, *words, *(f"--set={one}" for one in sets)], env=environment, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    assert "plain loops" not in done.stderr
    return json.loads(done.stdout, parse_float=str)  # As text, so that -0 is not 0.


@pytest.mark.parametrize("name", SAMPLE)
def test_neon_gives_the_same_rows_and_fields(name):
    found = solve(ARM, ON_ARM, *SAMPLE[name])
    assert found["run"]["device"].startswith("NEON")
    assert found["cases"] == solve([ROOT / "build/shocksweep"], os.environ, *SAMPLE[name])["cases"]


def test_its_own_check_passes(tmp_path):
    done = subprocess.run([*ARM, "check"], cwd=tmp_path, env=ON_ARM, capture_output=True, text=True)
    assert "Verdict: all passed" in done.stdout, done.stdout
