"""Schemes and equations declare what they can do; no code decides by their names."""

import re

from conftest import ROOT

SOURCES = [path for top in ("include", "host", "cuda") for path in sorted((ROOT / top).rglob("*.[ch]*"))]
# "flux" is also a function of formulas, so it counts only beside a description's name, or an equation.
NAMES = (
    "advection|buckley-leverett|burgers|euler|linear-system|mhd|shallow-water|traffic|central-upwind|central6"
    "|ftcs|hybrid|hybrid-weno|iterated|lax-friedrichs|lax-wendroff|leapfrog|maccormack|mp5|muscl|richtmyer"
    "|rusanov|teno5|upwind|upwind5|weno5|weno5-z"
)
NAME_TEST = re.compile(
    rf'[=!]=\s*"({NAMES})"|"({NAMES})"\s*[=!]=|index_of\(\{{[^}}]*"({NAMES})"'
    r'|(description(\(\))?\.name|\bequation)(\s*[=!]=\s*"|\.(starts|ends)_with)'
)


def test_the_pattern_finds_a_comparison_and_passes_a_table():
    assert NAME_TEST.search('if (name == "muscl"sv)')
    assert NAME_TEST.search('entry().description.name != "flux"')
    assert NAME_TEST.search('index_of({"upwind", "muscl"}, name) >= 0')
    assert not NAME_TEST.search('{"ftcs", Partner::ftcs}')


def test_no_source_compares_the_name_of_a_scheme_or_an_equation():
    found = [
        f"{path.relative_to(ROOT)}: {match[0]}"
        for path in SOURCES
        for match in NAME_TEST.finditer(path.read_text())
    ]
    assert not found
