"""PyClaw's classic solver, with its Fortran kernels. Usage: with_pyclaw.py paper|sine|sod CASES

Prints cell updates a second, timing the solver alone. For sod, it also prints the density at cfl 0.9.
Burgers runs unlimited, which is PyClaw's fastest second-order form; Sod runs with the MC limiter.
"""

import sys
import time
from typing import Any

import numpy as np
from clawpack import pyclaw, riemann
from problems import DX, T_END, sample


def burgers(name: str) -> tuple[Any, Any, float]:
    sweep = sample(name, 1)
    solver = pyclaw.ClawSolver1D(riemann.burgers_1D)
    solver.limiters = 0
    solver.all_bcs = pyclaw.BC.periodic if sweep.periodic else pyclaw.BC.extrap
    domain = pyclaw.Domain(pyclaw.Dimension(-2.0, -2 + DX * len(sweep.initial), len(sweep.initial), name="x"))
    state = pyclaw.State(domain, 1)
    state.problem_data["efix"] = False
    state.q[0] = sweep.initial
    solver.dt = solver.dt_initial = 0.9 * DX
    return solver, pyclaw.Solution(state, domain), T_END


def sod() -> tuple[Any, Any, float]:
    solver = pyclaw.ClawSolver1D(riemann.euler_with_efix_1D)
    solver.limiters = pyclaw.limiters.tvd.MC
    solver.all_bcs = pyclaw.BC.extrap
    domain = pyclaw.Domain(pyclaw.Dimension(0.0, 1.0, 400, name="x"))
    state = pyclaw.State(domain, 3)
    state.problem_data.update(gamma=1.4, gamma1=0.4)
    left = state.grid.x.centers < 0.5
    state.q[:] = [np.where(left, 1, 0.125), np.zeros(400), np.where(left, 1, 0.1) / 0.4]
    solver.dt = solver.dt_initial = 0.9 / 400 / np.sqrt(1.4)
    return solver, pyclaw.Solution(state, domain), 0.2


def main(name: str, cases: str) -> None:
    seconds, updates = 0.0, 0
    for _ in range(int(cases)):
        solver, solution, t_end = sod() if name == "sod" else burgers(name)
        solver.cfl_desired, solver.cfl_max = 0.9, 1.0
        solver.setup(solution)
        start = time.perf_counter()
        solver.evolve_to_time(solution, t_end)
        seconds += time.perf_counter() - start
        updates += solver.status["numsteps"] * solution.q.shape[1]
    print(updates / seconds, *(solution.q[0] if name == "sod" else ()))


if __name__ == "__main__":
    main(*sys.argv[1:])
