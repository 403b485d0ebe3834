"""What each kind of physics costs, against the same sweep as a bare conservation law."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from runs import SWEEPS, Line, alternate, ours, ratio

Keys = dict[str, Any]

ADDED: list[tuple[str, str, Keys]] = [
    ("sine.json", "a source", {"source": {"u": "-0.1*u"}}),
    ("sine.json", "weak diffusion", {"diffusion": {"u": 1e-4}}),
    ("water.json", "a bed", {"bed": "0.1*sin(2*pi*x)"}),
    ("water.json", "a bed and friction", {"bed": "0.1*sin(2*pi*x)", "manning": 0.03}),
    ("euler.json", "a duct", {"area": "2 + sin(2*pi*x)"}),
    ("euler.json", "viscosity", {"viscosity": 1e-4}),
]


def physics_costs(rounds: int) -> Iterator[Line]:
    muscl: Keys = {
        "scheme": "muscl",
        "theta": None,
        "threshold": None,
        "cfl": {"from": 0.85, "to": 0.95, "count": 512},
    }
    for name, title, keys in ADDED:
        bare = partial(ours, SWEEPS / name, **muscl)
        bare(**keys, cells=16)  # Compiles the kernel.
        runs = alternate(rounds, physics=partial(bare, **keys), bare=bare)
        yield f"`{name}` with `muscl` and {title}", "without", ratio(runs, "physics", "bare"), ""
