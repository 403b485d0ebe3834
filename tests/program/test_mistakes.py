"""Mistakes in how the command is called or in a header, and the cache of a user who has chosen none."""

import os
from pathlib import Path

import pytest
from conftest import ROOT, SMALL, call, files, write_config


@pytest.mark.parametrize(
    ("keys", "words", "message"),
    [
        ({"snapshots": [0.1]}, [], '"snapshots" needs -o FILE'),
        ({}, ["--report"], "--report needs the name of a page"),
        ({"summary_only": True}, ["-o", "out.csv"], "leaves no rows; write to a .json file"),
        ({"save_fields": True}, ["-o", "out.csv"], '"save_fields" puts arrays in the rows'),
    ],
)
def test_an_output_that_cannot_hold_the_results_is_refused_at_once(keys, words, message):
    assert message in call("run", write_config({**SMALL, **keys}), *words, status=2).stderr
    assert files() == ["config.json"]


def test_not_even_force_replaces_a_folder():
    Path("out.json").mkdir()
    assert (
        "not a plain file" in call("run", write_config(SMALL), "-o", "out.json", "--force", status=2).stderr
    )
    assert Path("out.json").is_dir()


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"three-steps"', '"Three-Steps"', "it must be in lower case"),
        ('"three-steps"', '"muscl"', 'there is already a scheme "muscl"'),
        ("SHOCKSWEEP_ADD_SCHEME", "// SHOCKSWEEP_ADD_SCHEME", "adds nothing; end it with"),
    ],
)
def test_a_header_must_add_something_by_a_name_of_its_own(old, new, message):
    Path("mine.hpp").write_text((ROOT / "tests/data/three_steps.hpp").read_text().replace(old, new))
    assert message in call("list", "--header=mine.hpp", status=2).stderr


# The XDG Base Directory Specification has a relative path ignored.
@pytest.mark.parametrize(
    ("xdg", "expected"), [("", "home/.cache"), ("relative", "home/.cache"), ("{here}/xdg", "xdg")]
)
def test_the_cache_follows_xdg(xdg, expected, tmp_path):
    environment = {**os.environ, "HOME": str(tmp_path / "home"), "XDG_CACHE_HOME": xdg.format(here=tmp_path)}
    environment.pop("SHOCKSWEEP_CACHE", None)
    config = {"flux": {"u": "u^3"}, "initial": {"u": "x"}, "t_end": 0.1}
    call("run", write_config(config), "--dry-run", env=environment)
    assert list(Path().rglob("kernels")) == [Path(expected, "shocksweep/kernels")]
