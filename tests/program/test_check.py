"""`shocksweep check`."""

import os
import signal
import subprocess
from pathlib import Path

from conftest import PROGRAM, call, files, stand_in, strict_json


def findings(name="shocksweep-check.json"):
    document = strict_json(Path(name).read_text())
    return document["verdict"], document["sections"]


def test_every_back_end_is_compared_and_timed():
    done = call("check", env=stand_in())
    verdict, sections = findings()
    assert (verdict, files()) == ("all passed", ["shocksweep-check.json"])
    assert list(sections) == ["Found", "reference", "cpu", "cuda, on GPU 0 (PTX interpreter)"]
    assert {"SIMD", "compiler", "driver", "GPU 0", "MPI"} <= set(sections.pop("Found"))
    for lines in sections.values():
        assert float(lines.pop("speed").split()[0]) > 0
        assert all(line.startswith("ok") and line in done.stdout for line in lines.values())


def test_a_card_that_computes_wrongly_fails():
    call("check", "-o", "found.json", env=stand_in(rounds_up=1), status=1)
    verdict, sections = findings("found.json")
    assert verdict == "7 failed"
    assert sections["cuda, on GPU 0 (PTX interpreter)"]["weno5-z"].startswith("FAILED: case 0 has u = ")


def test_a_driver_that_does_not_start_fails():
    assert (
        "CUDA_ERROR_SYSTEM_DRIVER_MISMATCH" in call("check", env=stand_in(start_error=803), status=1).stdout
    )


def test_what_needs_a_compiler_is_skipped_and_only_its_own_file_is_replaced():
    environment = {**os.environ, "PATH": "/nowhere"}
    Path("notes.json").write_text("{}")
    assert "--force" in call("check", "-o", "notes.json", env=environment, status=2).stderr
    Path("shocksweep-check.json").write_text('{"format": "shocksweep-check"}')
    call("check", env=environment)
    verdict, sections = findings()
    assert verdict == "all that can run without a compiler passed"
    assert sections["reference"]["a source"].startswith("skipped")


def test_a_reader_that_stops_early_leaves_no_claim():
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run([PROGRAM, "check"], stdout=writer, stderr=subprocess.PIPE, check=False)
    os.close(writer)
    assert (done.returncode, done.stderr, files()) == (-signal.SIGPIPE, b"", [])
