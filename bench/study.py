"""Tunes a hybrid on three problems, judges it on five others, and prints the tables of docs/study.md.

After scripts/tables.sh, run it as: python3 bench/study.py
"""

import argparse
import json
import math
import subprocess
from itertools import pairwise
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
SCHEMES = ("hybrid", "muscl", "weno5-z")
GRIDS = (25, 50, 100, 200, 400, 800)
USUAL_GRID = 400

Row = dict[str, Any]


def call(program: Path, command: str, config: str, **keys: object) -> Any:
    sets = [word for key, value in keys.items() for word in ("--set", f"{key}={json.dumps(value)}")]
    words: list[str | Path] = [
        program,
        command,
        ROOT / "configs/study" / config,
        "--backend",
        "cpu",
        "-q",
        "-o",
        "-",
        *sets,
    ]
    return json.loads(subprocess.check_output(words))


def print_table(heading: list[str], lines: list[list[str]]) -> None:
    print()
    for cells in (heading, ["---"] * len(heading), *lines):
        print("| " + " | ".join(cells) + " |")


def print_errors(rows: list[Row], trained: list[str]) -> None:
    lines = []
    for problem in dict.fromkeys(row["problem"] for row in rows):
        errors = {row["scheme"]: row["error_l1"] for row in rows if row["problem"] == problem}
        cells = ["failed" if errors[scheme] is None else f"{errors[scheme]:.3g}" for scheme in SCHEMES]
        lines.append([f"`{problem}`", "tuned" if problem in trained else "judged", *cells])
    print_table(["Problem", "Use", *(f"`{scheme}`" for scheme in SCHEMES)], lines)


def seconds_to_reach(points: list[Row], error: float) -> float:
    """On a straight line, in logarithms, between the first two grids that lie around that error."""
    for coarse, fine in pairwise(points):
        if fine["error_l1"] <= error < coarse["error_l1"]:
            share = math.log(coarse["error_l1"] / error) / math.log(coarse["error_l1"] / fine["error_l1"])
            return float(coarse["seconds"] ** (1 - share) * fine["seconds"] ** share)
    return math.nan


def print_costs(points: list[Row]) -> None:
    lines = []
    for problem in dict.fromkeys(point["for"]["problem"] for point in points):
        own = [point for point in points if point["for"]["problem"] == problem]
        series = {scheme: [point for point in own if point["scheme"] == scheme] for scheme in SCHEMES}
        usual = {point["scheme"]: point["seconds"] for point in own if point["cells"] == USUAL_GRID}
        ratios = [usual.get(scheme, math.nan) / usual.get("hybrid", math.nan) for scheme in SCHEMES[1:]]
        for scheme in SCHEMES[1:]:
            finest = series["hybrid"][-1] if series["hybrid"] else {"error_l1": math.nan, "seconds": math.nan}
            ratios.append(seconds_to_reach(series[scheme], finest["error_l1"]) / finest["seconds"])
        lines.append(
            [f"`{problem}`", *("-" if math.isnan(one) else f"{float(f'{one:.2g}'):g}" for one in ratios)]
        )
    print_table(["Problem", "Same grid: `muscl`", "`weno5-z`", "Same error: `muscl`", "`weno5-z`"], lines)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", type=Path, default=ROOT / "build/shocksweep")
    parser.add_argument("--errors-only", action="store_true", help="time nothing")
    arguments = parser.parse_args()
    (tuned,) = call(arguments.program, "tune", "tune.json")["tuned"]
    found = {key: tuned[key] for key in ("theta", "threshold")}
    print(f"The search finds `theta` {found['theta']:.3g} and `threshold` {found['threshold']:.3g}.")
    rows = call(arguments.program, "run", "judge.json", cells=USUAL_GRID, **found)["cases"]
    print_errors(rows, [row["problem"] for row in tuned["cases"]])
    if not arguments.errors_only:
        timed = call(arguments.program, "run", "judge.json", cells=GRIDS, work_precision=True, **found)
        print_costs(timed["work_precision"])


if __name__ == "__main__":
    main()
