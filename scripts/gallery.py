"""Writes docs/gallery.md, with the profile that each report of configs/gallery draws.

After scripts/test.sh, run it as: build/venv/bin/python scripts/gallery.py
"""

import shutil
import subprocess
import tempfile
from itertools import groupby
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

ROOT = Path(__file__).resolve().parents[1]
COLUMNS = 3

# Where the report's first variable is not the one to look at.
VARIABLES = {
    "athena-resistive-field": "by",
    "pyclaw-stegoton": "stress",
    "swashes-steep-slope": "h",
    "trixi-alfven-wave": "by",
}

INTRODUCTION = """# Gallery

Problems after the examples of eight other codes, as the configs in [configs/gallery](../configs/gallery).
The equations are theirs; grids, schemes, random samples and some sizes and end times are ours. CI checks each
against [values from elsewhere](../tests/data/gallery.json): an exact solution, a paper or another program.

Each picture is the profile of `shocksweep run CONFIG --report`.
[gallery.py](../scripts/gallery.py) makes this page.
"""


def draw(page: Page, config: Path, folder: Path) -> None:
    report = folder / f"{config.stem}.html"
    subprocess.run(
        [ROOT / "build/shocksweep", "run", config, "--report", report], check=True, capture_output=True
    )
    page.goto(report.as_uri())
    if (cases := page.locator("#profiles [name=case] option").all_inner_texts())[1:]:
        page.select_option("#profiles [name=case]", min(cases))
    if config.stem in VARIABLES:
        page.select_option("#profiles [name=variable]", VARIABLES[config.stem])
    plot = page.locator("#profiles .plot")
    plot.evaluate(
        """plot => {
          Object.assign(plot.style, {width: "420px", height: "270px"});
          const margin = {l: 60, r: 10, t: 30, b: 40};
          const legend = {orientation: "h", y: 1.15};
          return Plotly.relayout(plot, {width: 420, height: 270, margin, legend});
        }"""
    )
    plot.screenshot(path=ROOT / f"docs/gallery/{config.stem}.png")


def caption_of(config: Path) -> tuple[str, str, str]:
    """Its title, the code that it is from, and the example there."""
    title, credit = (line.strip("/ .") for line in config.read_text().splitlines()[:2])
    code, example = credit.removeprefix("From ").split(", ", 1)
    return title, code, example


def cell_of(config: Path) -> str:
    title, _, example = caption_of(config)
    return f"![](gallery/{config.stem}.png)<br>[{title}](../configs/gallery/{config.name})<br>{example}"


def page_text(configs: list[Path]) -> str:
    text = INTRODUCTION
    for code, group in groupby(configs, lambda config: caption_of(config)[1]):
        cells = [cell_of(config) for config in group]
        cells += [""] * (-len(cells) % COLUMNS)
        text += f"\n## {code}\n\n{'| ' * COLUMNS}|\n{'|---' * COLUMNS}|\n"
        for first in range(0, len(cells), COLUMNS):
            text += f"| {' | '.join(cells[first : first + COLUMNS])} |\n"
    return text


def main() -> None:
    configs = sorted((ROOT / "configs/gallery").glob("*.json"))
    with sync_playwright() as playwright, tempfile.TemporaryDirectory() as folder:
        page = playwright.chromium.launch(executable_path=shutil.which("chromium-headless-shell")).new_page()
        for config in configs:
            draw(page, config, Path(folder))
    (ROOT / "docs/gallery.md").write_text(page_text(configs))


if __name__ == "__main__":
    main()
