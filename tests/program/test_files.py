"""Replacing results leaves nothing stale, and harms nothing else."""

import csv
import shutil
import stat
from pathlib import Path

import h5py
import numpy as np
import pytest
from conftest import ROOT, SMALL, call, files, strict_json, write_config

WITH_SNAPSHOTS = {**SMALL, "snapshots": [1]}


def test_a_run_without_snapshots_leaves_no_old_ones():
    call("run", write_config(WITH_SNAPSHOTS), "-o", "out.json")
    Path("out.json").unlink()
    assert "out.json.h5 exists" in call("run", write_config(SMALL), "-o", "out.json", status=2).stderr
    Path("out.json.h5.partial").write_text("of a run that was killed")
    call("run", "config.json", "-o", "out.json", "--force")
    assert files() == ["config.json", "out.json"]
    Path("out.json.h5").write_text("of another run")
    assert "from another run" in call("run", "config.json", "-o", "out.json", "--resume", status=2).stderr


@pytest.mark.parametrize("loss", ["deleted", "cut", "foreign", "rows"])
def test_resuming_a_finished_run_notices_a_lost_part(loss):
    call("run", write_config(WITH_SNAPSHOTS), "-o", "out.csv")
    resume = ["run", "config.json", "-o", "out.csv", "--resume"]
    assert "already complete" in call(*resume).stderr
    part = Path("out.csv" if loss == "rows" else "out.csv.h5")
    if loss == "deleted":
        part.unlink()
    elif loss == "foreign":
        call("run", "config.json", "--set", "cfl=0.5", "-o", "other.csv")
        shutil.copy("other.csv.h5", part)
    else:
        part.write_bytes(part.read_bytes()[:-10])
    assert f"{part} is now missing" in call(*resume, status=2).stderr
    call(*resume, "--force")
    assert "already complete" in call(*resume).stderr


@pytest.mark.parametrize("output", ["design.csv", "profile.csv", "link.csv", "./design.csv"])
def test_an_input_is_never_replaced(output):
    Path("design.csv").write_text("theta\n0.5\n")
    Path("profile.csv").write_text("u\n1\n2\n")
    Path("link.csv").symlink_to("design.csv")
    write_config({"cases": "design.csv", "initial": {"file": "profile.csv"}, "t_end": 0})
    before = {name: Path(name).read_bytes() for name in files()}
    assert "input file" in call("run", "config.json", "-o", output, "--force", status=2).stderr
    assert {name: Path(name).read_bytes() for name in files()} == before


def test_a_config_is_not_replaced_by_a_companion():
    config = write_config(SMALL, "out.csv.summary.json")
    assert "input file" in call("run", config, "-o", "out.csv", "--force", status=2).stderr


def test_links_and_modes_stay():
    Path("store").mkdir()
    names = ["out.csv", "out.csv.h5", "out.csv.summary.json", "out.html"]
    for name in names:
        Path(name).symlink_to(f"store/{name}")
    command = ["run", write_config(WITH_SNAPSHOTS), "-o", "out.csv", "--report"]
    call(*command)
    for name in names:
        Path(name).write_text("old")
        Path(name).chmod(0o600)
    call(*command, "--force")
    assert sorted(path.name for path in Path("store").iterdir()) == names
    for path in map(Path, names):
        assert path.is_symlink()
        assert path.stat().st_size > 100
        assert stat.S_IMODE(path.stat().st_mode) == 0o600


def test_results_serve_as_cases():
    base = {"cells": 20, "t_end": 0.1, "scheme": "upwind"}
    call("run", write_config({**base, "initial": {"u": ["1-x", "-x"]}, "cfl": [0.5, 1]}), "-o", "first.csv")
    done = call("run", write_config({**base, "cases": "first.csv"}), "-o", "second.csv")
    assert done.stderr.startswith("note: ")
    first, second = (
        list(csv.DictReader(Path(name).read_text().splitlines())) for name in ("first.csv", "second.csv")
    )
    assert first == second


@pytest.mark.parametrize("version", [1, 2])
def test_stored_snapshots_still_open_and_resume(version):
    """Never regenerate these: they stand for what users have stored."""
    shutil.copytree(ROOT / f"tests/data/version-{version}/snapshots", ".", dirs_exist_ok=True)
    call("report", "whole.jsonl")
    assert "already complete" in call("run", "snapshots.json", "-o", "whole.jsonl", "--resume").stderr
    resume = ["run", "snapshots.json", "-o", "cut.jsonl", "--resume", "--backend", "cpu"]
    whole = Path("cut.jsonl.h5.partial").read_bytes()
    Path("cut.jsonl.h5.partial").write_bytes(whole[:-100])
    assert "cut short" in call(*resume, status=2).stderr
    Path("cut.jsonl.h5.partial").write_bytes(whole)
    finished = len(Path("cut.jsonl.partial").read_text().splitlines())
    warnings = call(*resume).stderr
    assert ("earlier release" in warnings) == (version == 1)
    assert 'shortened its own steps to land on "snapshots"' in warnings
    call("run", "snapshots.json", "-o", "fresh.jsonl")
    rows, stored, fresh = (
        [strict_json(line) for line in Path(f"{name}.jsonl").read_text().splitlines()]
        for name in ("cut", "whole", "fresh")
    )
    assert 0 < finished < len(rows)
    assert [list(row) for row in rows] == [list(row) for row in stored]
    for row, expected in zip(rows, stored[:finished] + fresh[finished:], strict=True):
        assert (row["steps"], row["error_l1"]) == (expected["steps"], expected["error_l1"])
    with (
        h5py.File("cut.jsonl.h5") as resumed,
        h5py.File("whole.jsonl.h5") as old,
        h5py.File("fresh.jsonl.h5") as new,
    ):
        for name in ("u", "steps"):
            np.testing.assert_array_equal(
                resumed[name][:], np.concatenate([old[name][:finished], new[name][finished:]])
            )
        np.testing.assert_array_equal(resumed["status"][:], old["status"][:])


def test_a_run_of_format_version_1_can_be_stopped_and_resumed_again():
    shutil.copytree(ROOT / "tests/data/version-1/snapshots", ".", dirs_exist_ok=True)
    resume = ["run", "snapshots.json", "-o", "cut.jsonl", "--resume", "--backend", "cpu"]
    stored = Path("cut.jsonl.resume").read_bytes()
    obstacle = Path("cut.jsonl.summary.json.new")  # Stops the run after its last checkpoint.
    obstacle.mkdir()
    call(*resume, status=1)
    assert Path("cut.jsonl.resume").read_bytes() != stored
    obstacle.rmdir()
    assert "earlier release" in call(*resume).stderr
    resumed, whole = (Path(name).read_text().splitlines() for name in ("cut.jsonl", "whole.jsonl"))
    assert [list(strict_json(row)) for row in resumed] == [list(strict_json(row)) for row in whole]
