import contextlib
import csv
import os
import pty
import re
import shutil
import subprocess
import termios
from pathlib import Path

import pytest
from conftest import PROGRAM, ROOT, SMALL, call, files, strict_json, write_config


def test_help_version_and_list():
    assert "stability" in call("--help").stdout
    assert call("--version").stdout.startswith("shocksweep 0.")
    listing = call("list").stdout
    for word in ("shu-osher", "gravity = 9.81", "maccormack", "default 0.9", "reference"):
        assert word in listing
    call(status=2)
    call("run", "--no-such-flag", status=2)


def test_results_have_the_documented_shape():
    results = strict_json(call("run", write_config(SMALL), "-o", "-", "--backend", "cpu").stdout)
    assert (results["format"], results["format_version"], results["config"]) == (
        "shocksweep-results",
        1,
        SMALL,
    )
    assert list(results["cases"][1])[:6] == ["case", "theta", "cells", "dx", "status", "steps"]
    assert [row["case"] for row in results["cases"]] == [0, 1, 2]
    assert results["summary"][0]["error_l1"]["min"] == min(row["error_l1"] for row in results["cases"])
    assert results["run"]["cell_updates"] == 61 * sum(row["steps"] for row in results["cases"])
    assert results["run"]["backend"] == "cpu"


def test_the_three_formats_hold_the_same_rows():
    config = write_config({**SMALL, "cfl": [0.9, 5], "exact": {"u": ["-x", "1/2", "max(x, 1)"]}})
    for ending in ("json", "jsonl", "csv"):
        call("run", config, "-o", f"out.{ending}")
    whole = strict_json(Path("out.json").read_text())
    assert [strict_json(line) for line in Path("out.jsonl").read_text().splitlines()] == whole["cases"]
    assert strict_json(Path("out.csv.summary.json").read_text())["summary"] == whole["summary"]
    with Path("out.csv").open() as file:
        rows = list(csv.DictReader(file))
    assert [float(row["error_l1"]) if row["error_l1"] else None for row in rows] == [
        row["error_l1"] for row in whole["cases"]
    ]
    assert [row["exact.u"] for row in rows[:3]] == ["'-x", "'1/2", "max(x, 1)"]


def test_failed_cases_are_results_and_draw_one_warning():
    done = call("run", write_config({**SMALL, "lambda": [0.5, 3, 4], "save_fields": True}), "-o", "-")
    rows = strict_json(done.stdout)["cases"]
    assert [row["status"] for row in rows[:3]] == ["ok", "diverged", "diverged"]
    assert (rows[1]["error_l1"], rows[1]["fields"]) == (None, None)
    assert len(rows[0]["x"]) == len(rows[0]["fields"]["u"]) == 61
    assert done.stderr.count("warning:") == 1


def test_summary_only_keeps_the_same_summary():
    whole = strict_json(call("run", write_config(SMALL), "-o", "-").stdout)
    short = strict_json(call("run", "config.json", "-o", "-", "--summary-only").stdout)
    assert (short["cases"], short["summary"]) == ([], whole["summary"])


def test_the_terminal_table_is_short():
    lines = call("run", ROOT / "configs/tune-hybrid.json").stdout.splitlines()
    assert lines[0].split()[:4] == ["case", "theta", "threshold", "dx"]
    assert "Best cases" in lines
    assert len(lines) < 80


def test_a_dry_run_counts_and_writes_nothing():
    huge = ['theta={"from": 0, "to": 1, "count": 100000}', 'cfl={"from": 0.5, "to": 0.5, "count": 100000}']
    plan = call("run", write_config(SMALL), "--dry-run", "--set", huge[0], "--set", huge[1]).stdout
    assert "cases: 10,000,000,000" in plan
    assert "2.44e+13 cell updates" in plan  # 61 points and 40 steps each.
    call("run", "config.json", "--dry-run", "-o", "out.json")
    assert files() == ["config.json"]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--set", "thta=1"], '"thta"'),
        (["--set", "group_by=cfl"], '"group_by"'),
        (["--set", "show=speed"], '"show"'),
        (["--set", 'initial.u=["x", "1/x"]'], '"initial.u"'),
        (["--backend", "gpu"], '"backend"'),
        (["--threads", "-1"], '"threads"'),
        (["--set", 'theta={"from": 0, "to": 1, "count": 1e10}', "--set", "save_fields=true"], "of disk"),
        (["--set", 'theta={"from": 0, "to": 1, "count": 1e9}', "--set", "group_by=theta"], "of memory"),
        (["--report", "page.txt"], ".html"),
    ],
)
def test_bad_input_exits_2_names_the_key_and_writes_nothing(words, message):
    done = call("run", write_config(SMALL), "-o", "out.json", *words, status=2)
    assert message in done.stderr
    assert (done.stdout, files()) == ("", ["config.json"])


def test_bad_paths_are_named():
    assert "absent.json" in call("run", "absent.json", status=2).stderr
    assert "nowhere" in call("run", write_config(SMALL), "-o", "nowhere/out.json", status=2).stderr
    assert ".jsonl" in call("run", "config.json", "-o", "out.txt", status=2).stderr
    onto_itself = call("run", "config.json", "-o", "config.json", "--force", status=2)
    assert "would replace the input file config.json" in onto_itself.stderr


def test_an_existing_file_is_replaced_only_with_force():
    Path("out.json").write_text("precious")
    assert "--force" in call("run", write_config(SMALL), "-o", "out.json", status=2).stderr
    call("run", "config.json", "-o", "out.json", "--resume", status=2)
    assert Path("out.json").read_text() == "precious"
    call("run", "config.json", "-o", "out.json", "--force")
    assert len(strict_json(Path("out.json").read_text())["cases"]) == 3
    assert files() == ["config.json", "out.json"]


def test_cuda_without_a_gpu_is_an_error_and_auto_says_what_it_took():
    hidden = {**os.environ, "CUDA_VISIBLE_DEVICES": ""}
    assert (
        "cuda back end cannot run"
        in call("run", write_config(SMALL), "--backend", "cuda", status=2, env=hidden).stderr
    )
    assert "on cpu (" in call("run", "config.json", env=hidden).stderr


def test_the_progress_bar_is_for_terminals_only():
    endless = write_config({**SMALL, "dx": 1e-5})
    reader, terminal = pty.openpty()
    with subprocess.Popen([PROGRAM, "run", endless], stderr=terminal) as process:
        shown = b""
        while b"updates/s" not in shown:
            shown += os.read(reader, 1000)
        process.terminate()
    assert b"% " in shown
    with subprocess.Popen([PROGRAM, "run", endless], stderr=subprocess.PIPE) as process:
        with contextlib.suppress(subprocess.TimeoutExpired):
            process.wait(0.6)
        process.terminate()
        assert b"%" not in process.stderr.read()


@pytest.mark.parametrize("columns", [70, 80, 120])
def test_the_bar_shrinks_to_leave_its_text_whole(columns):
    endless = write_config({**SMALL, "dx": 1e-4, "theta": {"from": 0, "to": 1, "count": 2000}})
    reader, terminal = pty.openpty()
    termios.tcsetwinsize(terminal, (24, columns))
    with subprocess.Popen([PROGRAM, "run", endless], stderr=terminal) as process:
        shown = b""
        while not (line := re.search(rb"\r([^\r]*updates/s[^\r]*)\x1b\[K", shown)):
            shown += os.read(reader, 1000)
        process.terminate()
    assert line[1].endswith(b" of 2,000 cases")
    assert len(line[1]) < columns
    assert line[1].startswith(b"[") or columns < 80


def test_files_of_format_version_1_still_open():
    """Never regenerate these: they stand for what users have stored."""
    shutil.copytree(ROOT / "tests/data/version-1", ".", dirs_exist_ok=True)
    call("report", "finished.json")
    kept = Path("unfinished.csv.partial").read_text().splitlines()[:65]
    call("run", "config.json", "-o", "unfinished.csv", "--resume")
    lines = Path("unfinished.csv").read_text().splitlines()
    assert (lines[:65], len(lines)) == (kept, 69)
    summary = strict_json(Path("unfinished.csv.summary.json").read_text())["summary"]
    stored = strict_json(Path("finished.json").read_text())["summary"]
    for group, expected in zip(summary, stored, strict=True):
        assert group["count"] == expected["count"]
        assert group["error_l1"] == pytest.approx(expected["error_l1"], rel=1e-8)


def test_a_resume_file_of_format_version_3_still_opens():
    """Never regenerate it. Its summary has one closed part and one open."""
    shutil.copytree(ROOT / "tests/data/version-3", ".", dirs_exist_ok=True)
    call("run", "config.json", "-o", "unfinished.json", "--resume")
    resumed, stored = (strict_json(Path(name).read_text()) for name in ("unfinished.json", "finished.json"))
    assert resumed["summary"][0]["count"] == 3000
    for figure in ("steps", "total_variation"):
        assert resumed["summary"][0][figure] == pytest.approx(stored["summary"][0][figure], rel=1e-12)
