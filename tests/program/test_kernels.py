"""Kernels on demand: the cache, missing compilers, and headers of one's own."""

import os
import shutil
import signal
import stat
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import shocksweep
from conftest import BUILD, PROGRAM, ROOT, STAND_IN, call, stand_in, strict_json, wait_for, write_config

THREE_STEPS = ROOT / "tests/data/three_steps.hpp"
# The shock from 1 to 0 runs at a/2.
CONFIG = {
    "flux": {"u": "a*u^2/2"},
    "parameters": {"a": 1},
    "riemann": {"left": {"u": 1}, "right": {"u": 0}},
    "t_end": 0.2,
    "cells": 100,
    "scheme": "upwind",
}


@pytest.fixture(autouse=True)
def _own_cache(monkeypatch, tmp_path):
    monkeypatch.setenv("SHOCKSWEEP_CACHE", str(tmp_path / "cache"))
    write_config(CONFIG)


@pytest.fixture
def compilations(monkeypatch, tmp_path):
    """A compiler that counts its calls, and waits for as long as there is a file "hold"."""
    script = tmp_path / "counting"
    script.write_text(
        f"#!/bin/sh\necho >> {tmp_path}/calls\nwhile [ -e {tmp_path}/hold ]; do sleep 0.05; done\n"
        f'exec {shutil.which("g++")} "$@"\n'
    )
    script.chmod(0o755)
    Path("calls").touch()
    monkeypatch.setenv("SHOCKSWEEP_CXX", str(script))
    return lambda: Path("calls").read_text().count("\n")


def entries():
    return sorted(Path("cache/kernels").glob("*.kernel"))


def start(*words, **options):
    command = [PROGRAM, "run", "config.json", "--backend", "reference", "-o", "-", *words]
    return subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True, **options)


def finish(process, location=0.6):
    output, messages = process.communicate(timeout=200)
    assert process.returncode == 0, messages
    assert strict_json(output)["cases"][0]["shock_location"] == pytest.approx(location, abs=0.005)
    return messages


def test_only_a_change_of_the_code_compiles_again(compilations):
    assert call("run", "config.json", "--dry-run").stderr == ""
    assert 'compiling "upwind" for this "flux"' in finish(start())
    assert stat.S_IMODE(Path("cache/kernels").stat().st_mode) == 0o700
    assert "compiling" not in finish(start("--set=parameters.a=2,3", "--set=cells=150"), 0.7)
    finish(start("--set=flux.u=B*u**2/2", "--set=parameters.a=null", "--set=parameters.b=1"))
    assert compilations() == 1
    finish(start("--set=flux.u=a*u^3"), 0.7)
    assert compilations() == 2
    os.utime("counting", (0, 0))
    finish(start())
    assert compilations() == 3


def test_a_damaged_or_foreign_entry_is_rebuilt(compilations):
    finish(start())
    (entry,) = entries()
    sound = entry.read_bytes()
    for damaged in (sound[:2000] + bytes([sound[2000] ^ 1]) + sound[2001:], sound[:100]):
        entry.write_bytes(damaged)
        assert "compiling" in finish(start())
    entry.chmod(0o666)
    finish(start())
    assert compilations() == 4


def test_processes_compile_once_and_outlive_a_killed_one(compilations):
    Path("hold").touch()
    with start(start_new_session=True) as victim:
        wait_for(lambda: compilations() == 1)
        others = [start() for _ in range(5)]
        os.killpg(victim.pid, signal.SIGKILL)
    Path("hold").unlink()
    for process in others:
        finish(process)
    assert (compilations(), len(entries())) == (2, 1)


def test_an_interrupted_compilation_leaves_no_file(compilations):
    Path("hold").touch()
    with subprocess.Popen(
        [PROGRAM, "run", "config.json", "-o", "out.json"], start_new_session=True
    ) as process:
        wait_for(lambda: compilations() == 1)
        os.killpg(process.pid, signal.SIGINT)
    assert (process.returncode, list(Path().glob("out.*"))) == (130, [])


def is_running(process):
    stat_file = Path(f"/proc/{process}/stat")
    return stat_file.exists() and stat_file.read_text().rsplit(")", 1)[1].split()[0] not in "ZX"


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
@pytest.mark.parametrize("from_python", [False, True])
def test_a_signal_ends_the_compilers_and_removes_their_folders(monkeypatch, number, from_python):
    # Like g++, it leaves the work to a helper, and passes no signal on.
    Path("endless").write_text("#!/bin/sh\nsleep 600 &\necho $! >>helpers\nwait\n")
    Path("endless").chmod(0o755)
    Path("helpers").touch()
    monkeypatch.setenv("SHOCKSWEEP_CXX", "./endless")
    monkeypatch.setenv("PYTHONPATH", str(BUILD / "python"))
    write_config({**CONFIG, "scheme": ["upwind", "muscl", "richtmyer"]})
    script = "import shocksweep; shocksweep.run('config.json', backend='cpu', threads=2)"
    program = [PROGRAM, "run", "config.json", "--backend=cpu", "--threads=2"]
    with subprocess.Popen([sys.executable, "-c", script] if from_python else program) as process:
        wait_for(lambda: Path("helpers").read_text().count("\n") == 2)
        process.send_signal(number)
        assert process.wait(timeout=60) == (-number if from_python else 130)
    assert [helper for helper in Path("helpers").read_text().split() if is_running(helper)] == []
    assert list(Path("cache").rglob("*scratch*")) == []


def test_formulas_that_differ_in_a_number_get_an_estimate_and_a_word_on_parameters(compilations):
    fluxes = [f"{1 + i / 300}*u^2/2" for i in range(300)]
    write_config({**CONFIG, "flux": {"u": fluxes}, "parameters": None})
    plan = call("run", "config.json", "--dry-run").stdout
    assert "kernels to compile: 300, in an estimated" in plan
    Path("hold").touch()
    with start("--threads=2") as process:
        wait_for(lambda: compilations() == 2)
        process.terminate()
        messages = process.stderr.read()
    assert "compiling 300 kernels, 2 at a time, for an estimated" in messages
    for text in (plan, messages):
        assert '300 formulas of "flux.u"' in text
        assert '"parameters"' in text
    write_config({**CONFIG, "flux": {"u": [f"a*u^2/2{' + u' * i}" for i in range(9)]}})
    assert "parameters" not in call("run", "config.json", "--dry-run").stdout


def test_a_long_chain_of_lets_is_compiled_once_and_not_at_each_call():
    chain = {"a0": "u"} | {f"a{i}": f"a{i - 1} + 0.01*sin(a{i - 1})" for i in range(1, 47)}
    keys = {"flux": {"u": "a46"}, "let": chain, "riemann": {"left": {"u": 0}, "right": {"u": 1}}}
    write_config({**CONFIG, **keys, "parameters": None, "scheme": "muscl"})
    rows = [
        strict_json(call("run", "config.json", "--backend", backend, "-o-").stdout)["cases"]
        for backend in ("cpu", "reference")
    ]
    assert rows[0] == rows[1]
    flux = 1.0
    for _ in range(46):
        flux += 0.01 * np.sin(flux)
    # The flux is concave here, so data that rise from 0 to 1 make a shock, of speed f(1).
    assert rows[0][0]["shock_location"] == pytest.approx(0.5 + 0.2 * flux, abs=0.01)
    # Inlined, each of the tens of calls has its own 46 sines.
    for entry in entries():
        assert subprocess.check_output(["objdump", "-d", entry], text=True).count("<sin@plt>") < 1000


OLDEST_NVRTC = ROOT / "build/nvrtc-12.3/nvidia/cuda_nvrtc/lib/libnvrtc.so.12"
# Each takes another branch of the kernels' constraints. They are arithmetic alone, so the bits must agree.
BALANCE_LAWS = {
    "a source that reads no variable": {"initial": {"u": "x*(1 - x)"}, "source": {"u": "2 + x*t"}},
    "a bed with rain": {
        "equation": "shallow-water",
        "bed": "x*(1 - x)",
        "initial": {"h": "1 + x", "u": 0},
        "source": {"mass": "t"},
        "diffusion": {"momentum": 0.01},
    },
}


@pytest.mark.parametrize("law", BALANCE_LAWS)
def test_the_oldest_compilers_that_are_allowed_give_the_same_bits(law):
    write_config({**BALANCE_LAWS[law], "scheme": "muscl", "cells": 37, "t_end": 0.1, "save_fields": True})

    def fields(backend, environment):
        done = call("run", "config.json", "--backend", backend, "-o-", env=environment)
        return strict_json(done.stdout)["cases"][0]["fields"]

    expected = fields("reference", {**os.environ, "SHOCKSWEEP_CXX": "g++"})
    assert fields("cpu", {**os.environ, "SHOCKSWEEP_CXX": "clang++-14"}) == expected
    assert fields("cuda", {**stand_in(), "SHOCKSWEEP_NVRTC": str(OLDEST_NVRTC)}) == expected


def test_kernels_compile_side_by_side_and_the_cache_is_bounded(compilations, monkeypatch):
    Path("hold").touch()
    process = start("--set=scheme=upwind,muscl", "--threads=2")
    wait_for(lambda: compilations() == 2)
    Path("hold").unlink()
    assert "compiling 2 kernels, 2 at a time" in finish(process)

    stale, fresh = entries()
    left_by_a_kill = Path("cache/kernels/shocksweep-scratch-abcdef")
    left_by_a_kill.mkdir()
    for path, used in ((stale, 1000), (fresh, 2000), (left_by_a_kill, 0)):
        os.utime(path, (used, used))
    monkeypatch.setenv("SHOCKSWEEP_CACHE_MB", str(1.5 * fresh.stat().st_size / 1e6))
    finish(start("--set=precision=float32"))
    assert (stale.exists(), fresh.exists(), left_by_a_kill.exists()) == (False, True, False)


def test_after_several_kernels_the_headers_are_precompiled(monkeypatch):
    # With -H, GCC marks a precompiled header that it takes by "!".
    Path("telling").write_text(
        f'#!/bin/sh\n{shutil.which("g++")} -H "$@" 2>>log && [ ! -e refuse ] || {{ rm refuse; exit 1; }}\n'
    )
    Path("telling").chmod(0o755)
    monkeypatch.setenv("SHOCKSWEEP_CXX", "./telling")
    preambles = Path("cache/preambles")

    def uses_of_a_preamble(power):
        """The shock of u^n from 1 to 0 runs at 1."""
        Path("log").write_text("")
        finish(start(f"--set=flux.u=u^{power}", "--set=parameters=null"), 0.7)
        return Path("log").read_text().count("! ")

    assert (uses_of_a_preamble(2), preambles.exists()) == (0, False)
    for number in range(7):
        Path(f"cache/kernels/{number}.kernel").touch()
    assert uses_of_a_preamble(3) == 0
    assert uses_of_a_preamble(4) == 1
    Path("refuse").touch()  # If the compiler fails with it, it is asked again without.
    assert uses_of_a_preamble(5) == 1
    (preamble,) = preambles.glob("*.preamble")
    with preamble.open("r+b") as file:
        file.seek(10**6)
        file.write(b"damage")
    assert uses_of_a_preamble(6) == 0


def test_a_cache_that_cannot_be_made_does_not_stop_a_run(monkeypatch, tmp_path):
    Path("cache").write_text("a file")
    Path("temporary").mkdir()
    monkeypatch.setenv("TMPDIR", str(tmp_path / "temporary"))
    assert "set SHOCKSWEEP_CACHE" in finish(start())
    assert list(Path("temporary").iterdir()) == []


def test_with_no_compiler_a_flux_says_what_to_install(monkeypatch):
    monkeypatch.setenv("PATH", "/nowhere")
    assert "apt install g++" in call("run", "config.json", "-o", "out.json", status=2).stderr
    assert not list(Path().glob("out.*"))


def test_with_no_working_compiler_built_in_cases_still_run():
    write_config({"problem": "sod", "cells": 50, "scheme": "maccormack", "precision": "float32", "cfl": 0.5})
    expected = call("run", "config.json", "--backend=reference").stdout
    Path("broken").write_text("#!/bin/sh\necho 'error: unknown standard'\nexit 1\n")
    Path("broken").chmod(0o755)
    for compiler in ("absent", "./broken"):
        environment = {**os.environ, "SHOCKSWEEP_CXX": compiler, "SHOCKSWEEP_PREBUILT": "0"}
        done = call("run", "config.json", "--backend=cpu", env=environment)
        assert done.stdout == expected
        assert "warning: plain loops take the place of SIMD" in done.stderr


def test_a_built_in_kernel_takes_the_same_road(monkeypatch):
    write_config({"problem": "sod", "cells": 90, "scheme": "muscl", "save_fields": True})
    ahead = call("run", "config.json", "--backend=cpu", "-o-")
    monkeypatch.setenv("SHOCKSWEEP_PREBUILT", "0")
    on_demand = call("run", "config.json", "--backend=cpu", "-o-")
    assert ("compiling" in ahead.stderr, "compiling" in on_demand.stderr) == (False, True)
    assert strict_json(on_demand.stdout)["cases"] == strict_json(ahead.stdout)["cases"]


def test_a_wide_scheme_from_a_header_runs_on_every_back_end():
    # The grids lie in a GPU's registers, shared memory and global memory.
    config = {
        "equation": "shallow-water",
        "initial": {"h": "1 + 0.3*sin(x)", "u": "0.2*cos(x/3)"},
        "cases": [{"cells": n, "x_max": n} for n in (40, 333, 3100)],
        "boundary": ["periodic", "wall"],
        "t_end": 1.2,
        "save_fields": True,
    }
    expected = shocksweep.run({**config, "scheme": "lax-friedrichs", "lambda": 0.2}, backend="reference")
    config |= {"scheme": "three-steps", "lambda": 0.6}
    found = [[case["fields.h"] for case in shocksweep.run(config, backend="cpu", headers=THREE_STEPS).arrays]]
    for backend in ("reference", "cuda") if STAND_IN.exists() else ("reference",):
        env = stand_in() if backend == "cuda" else None
        done = call(
            "run", write_config(config), "--header", THREE_STEPS, "--backend", backend, "-o-", env=env
        )
        found.append([row["fields"]["h"] for row in strict_json(done.stdout)["cases"]])
    for fields in found:
        for h, case in zip(fields, expected.arrays, strict=True):
            np.testing.assert_allclose(h, case["fields.h"], rtol=1e-13)

    assert "three-steps" in call("list", "--header", THREE_STEPS).stdout
    assert '"scheme" cannot be' in call("run", "config.json", status=2).stderr
    assert "unknown key" in call("run", "config.json", f"--set=header={THREE_STEPS}", status=2).stderr


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("Real(1.5)", "Rael(1.5)", "mine.hpp:{line}:"),
        (", .max_courant = 3", "", "must declare its stability limit"),
        ("radius = 3", "radius = 2", "DifferenceScheme"),
        ("shocksweep/schemes/fluxes.hpp", "helpers.hpp", "name that file as a header too"),
    ],
)
def test_a_mistake_in_a_header_is_named(old, new, message):
    text = THREE_STEPS.read_text()
    Path("mine.hpp").write_text(text.replace(old, new))
    line = text[: text.index(old)].count("\n") + 1
    refusal = call("run", "config.json", "--header=mine.hpp", status=2).stderr
    assert message.format(line=line) in refusal
