"""Each problem of configs/gallery has the values of tests/data/gallery.json, which gives their origin."""

import json

import numpy as np
import pytest
from conftest import ROOT, call, strict_json

CHECKS = json.loads((ROOT / "tests/data/gallery.json").read_text())
CONFIGS = sorted((ROOT / "configs/gallery").glob("*.json"))


@pytest.mark.parametrize("config", CONFIGS, ids=lambda path: path.stem)
def test_a_problem_has_its_known_values(config):
    check = CHECKS[config.stem]
    for row in strict_json(call("run", config, "--set", "save_fields=true", "-o", "-").stdout)["cases"]:
        assert row["status"] == "ok"
        if "figure" in check:
            assert row[check["figure"]] < check["within"]
        else:
            computed = np.interp(check["x"], row["x"], row["fields"][check["field"]])
            assert computed == pytest.approx(check["values"], abs=check["within"], rel=0)


def test_the_page_shows_and_credits_every_problem():
    page = (ROOT / "docs/gallery.md").read_text()
    for config in CONFIGS:
        title, credit = config.read_text().splitlines()[:2]
        assert f"gallery/{config.stem}.png" in page
        assert title.strip("/ .") in page
        assert credit.startswith("// From ")
