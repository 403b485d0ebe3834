"""Reports, opened in headless Chromium. Screenshots are left in build/screenshots."""

import contextlib
import shutil
from pathlib import Path

import pytest
from conftest import BUILD, ROOT, SMALL, call, strict_json, write_config
from playwright.sync_api import sync_playwright


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"))


@contextlib.contextmanager
def opened(browser, name):
    """Fails if the page logs an error or asks for anything but itself."""
    context = browser.new_context(viewport={"width": 1150, "height": 800}, offline=True)
    page = context.new_page()
    address = Path(f"{name}.html").resolve().as_uri()
    trouble = []
    page.on("console", lambda message: message.type == "error" and trouble.append(message.text))
    page.on("pageerror", lambda error: trouble.append(str(error)))
    page.on(
        "request",
        lambda request: (
            request.url != address and not request.url.startswith("data:") and trouble.append(request.url)
        ),
    )
    page.goto(address)
    page.screenshot(path=BUILD / "screenshots" / f"{name}.png", full_page=True)
    yield page
    for menu in page.locator("select:visible").all():
        menu.select_option(index=menu.locator("option").count() - 1)
    context.close()
    assert trouble == []


def sections(page):
    return page.eval_on_selector_all("section", "all => all.map(one => one.id)")


def traces(page, section):
    return page.eval_on_selector(
        f"#{section} .plot", "plot => plot.data.map(({name, x, y, z}) => ({name, x, y, z}))"
    )


def test_one_case(browser):
    call("run", write_config({"problem": "sod", "threshold": 0.02}), "--report", "one-case.html")
    with opened(browser, "one-case") as page:
        assert sections(page) == ["best", "profiles", "config"]
        assert [trace["name"] for trace in traces(page, "profiles")] == ["exact", "computed", "switch on"]
        page.select_option("#profiles [name=variable]", "p")
        assert traces(page, "profiles")[0]["y"][-1] == 0.1


def test_a_lake_is_drawn_as_its_level_over_its_bed(browser):
    call("run", ROOT / "configs/gallery/swashes-island.json", "--report", "lake.html")
    with opened(browser, "lake") as page:
        exact, computed, bed = traces(page, "profiles")
        assert exact["y"] == computed["y"] == [max(0.1, elevation) for elevation in bed["y"]]


def test_three_axes(browser):
    call(
        "run",
        ROOT / "configs/tune-hybrid.json",
        "-o",
        "three-axes.json",
        "--report",
        "--set",
        "theta=0,0.25,0.5,0.75,1,3",
    )
    rows = strict_json(Path("three-axes.json").read_text())["cases"]
    with opened(browser, "three-axes") as page:
        assert sections(page) == [
            "best",
            "failures",
            "map",
            "profiles",
            "convergence",
            "pareto",
            "histogram",
            "cases",
            "config",
        ]
        page.select_option("#map [name=x]", "cells")
        page.select_option("#map [name=y]", "theta")
        assert page.text_content("#map .xtitle") == "cells"
        heat, all_failed, some_failed = traces(page, "map")
        best = min(row["error_l1"] for row in rows if row["cells"] == 300 and row["theta"] == 0.5)
        assert heat["z"][2][1] == pytest.approx(best, rel=1e-6) or 10 ** heat["z"][2][1] == pytest.approx(
            best, rel=1e-6
        )
        assert set(all_failed["y"] + some_failed["y"]) == {5}
        page.click("#cases th >> text=error_l1")
        lowest = min((row for row in rows if row["status"] == "ok"), key=lambda row: row["error_l1"])
        assert page.inner_text("#cases tbody tr:first-child td:first-child") == str(lowest["case"])


def test_all_failed(browser):
    call("run", write_config({**SMALL, "dx": 0.02, "lambda": [3, 4]}), "-o", "all-failed.csv")
    call("report", "all-failed.csv")
    with opened(browser, "all-failed") as page:
        assert sections(page) == ["failures", "map", "cases", "config"]
        assert "Every case failed" in page.inner_text("#failures")
        page.select_option("#map [name=x]", "lambda")
        assert len(traces(page, "map")[1]["x"]) == 6


def test_stability(browser):
    coarse = ['theta={"from": 0, "to": 1, "count": 25}', 'courant={"from": 0.05, "to": 2, "count": 40}']
    call(
        "stability",
        ROOT / "configs/stability/iterated-map.json",
        "-o",
        "stability.jsonl",
        "--report",
        "--set",
        coarse[0],
        "--set",
        coarse[1],
    )
    with opened(browser, "stability") as page:
        assert sections(page) == ["best", "map", "curves", "cases", "config"]
        page.select_option("#map [name=x]", "theta")
        stable = traces(page, "map")[0]["z"]
        assert (stable[33][4], stable[35][4]) == (1, 0)  # theta 1/6, at Courant numbers 1.7 and 1.8.


def test_the_dispersion_relation_is_drawn(browser):
    call("stability", ROOT / "configs/stability/dispersion.json", "--report", "dispersion.html")
    with opened(browser, "dispersion") as page:
        curves = {trace["name"].split(",")[0]: trace["y"] for trace in traces(page, "curves")}
        # At xi = pi/2, fifth-order differences give 22/15, and WENO's weights lose some of that.
        assert curves['scheme "upwind5"'][31] == pytest.approx(22 / 15, abs=1e-5)
        assert 1.2 < curves['scheme "weno5"'][31] < curves['scheme "weno5-z"'][31] < 22 / 15
        assert "exact" in curves


def test_diamonds_follow_the_indicator(browser):
    config = {"problem": "sod", "scheme": "hybrid-weno", "threshold": 0.02}
    call("run", write_config(config), "--report", "indicator.html")
    with opened(browser, "indicator") as page:
        switched = traces(page, "profiles")[-1]["x"]
        # The shock is at 0.85 and the contact at 0.685; the fan is too smooth.
        assert all(min(abs(x - 0.85), abs(x - 0.685)) < 0.015 for x in switched)
        assert len(switched) >= 6


def test_one_axis_and_only_a_summary(browser):
    call(
        "run",
        write_config({**SMALL, "theta": {"from": 0, "to": 3, "count": 30}}),
        "--report",
        "one-axis.html",
    )
    with opened(browser, "one-axis") as page:
        assert len(traces(page, "map")[0]["x"]) == 30
    call("run", "config.json", "--summary-only", "--report", "summary-only.html")
    with opened(browser, "summary-only") as page:
        assert sections(page) == ["best", "failures", "profiles", "config"]


def test_text_from_a_config_stays_text(browser):
    names = ["<b>bold {{plotly}}.csv", "<img src=x onerror=console.error(1)><!--<script>.csv"]
    for name in names:
        Path(name).write_text("u\n1\n0\n0\n2\n")
    config = {"$schema": "x", "initial": {"file": names}, "t_end": 0.1, "theta": [0, 1]}
    call("run", write_config(config), "--report", "text.html")
    with opened(browser, "text") as page:
        assert names[1] in page.inner_text("#cases")
        assert names[0] in page.locator("#map .xtick, #map .ytick").all_text_contents()
        assert page.locator("main img, main b").count() == 0


def test_a_million_rows_fit_in_ten_megabytes(browser):
    axes = {key: {"from": 0.3, "to": 0.9, "count": 100} for key in ("theta", "threshold", "cfl")}
    call(
        "run",
        write_config({"problem": "goldberg-abarbanel", "dx": 0.5, **axes}),
        "-o",
        "million.csv",
        "--report",
    )
    assert Path("million.html").stat().st_size < 10_000_000
    with opened(browser, "million") as page:
        assert "1,000,000 cases" in page.inner_text("main > p")


def test_bad_results_are_refused():
    call("run", write_config(SMALL), "-o", "out.json")
    Path("cut.json").write_text(Path("out.json").read_text()[:900])
    assert "damaged" in call("report", "cut.json", status=2).stderr
    assert "not a results file" in call("report", "config.json", status=2).stderr
    call("report", "out.json", "-o", "page.html")
    assert "--force" in call("report", "out.json", "-o", "page.html", status=2).stderr
