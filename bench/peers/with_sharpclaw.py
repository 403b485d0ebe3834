"""PyClaw's WENO solver, with its Fortran kernels. Usage: with_sharpclaw.py burgers|shu-osher INTEGRATOR

Prints cell updates a second for Burgers and cases a second for Shu-Osher, timing the solver alone; then the
first variable.
"""

import sys
import time
from typing import Any

import numpy as np
from clawpack import pyclaw, riemann
from weno_problem import INITIAL, POINTS, T_END

# For Shu-Osher.
COURANT_NUMBERS = {"SSP33": 0.9, "SSP104": 2.45, "SSPLMMk3": 0.33}


def burgers() -> tuple[Any, Any, float]:
    solver = pyclaw.SharpClawSolver1D(riemann.burgers_1D)
    solver.all_bcs = pyclaw.BC.periodic
    domain = pyclaw.Domain(pyclaw.Dimension(0.0, 1.0, POINTS, name="x"))
    state = pyclaw.State(domain, 1)
    state.problem_data["efix"] = True
    state.q[0] = INITIAL
    solver.dt_initial = 0.6 / 1.5 / POINTS
    return solver, pyclaw.Solution(state, domain), T_END


def shu_osher() -> tuple[Any, Any, float]:
    solver = pyclaw.SharpClawSolver1D(riemann.euler_with_efix_1D)
    solver.all_bcs = pyclaw.BC.extrap
    domain = pyclaw.Domain(pyclaw.Dimension(-5.0, 5.0, 400, name="x"))
    state = pyclaw.State(domain, 3)
    state.problem_data.update(gamma=1.4, gamma1=0.4)
    x = state.grid.x.centers
    rho = np.where(x < -4, 3.857143, 1 + 0.2 * np.sin(5 * x))
    u, p = np.where(x < -4, 2.629369, 0), np.where(x < -4, 10.33333, 1)
    state.q[:] = [rho, rho * u, p / 0.4 + 0.5 * rho * u * u]
    solver.dt_initial = 1e-3
    return solver, pyclaw.Solution(state, domain), 1.8


def main(name: str, integrator: str) -> None:
    solver, solution, t_end = burgers() if name == "burgers" else shu_osher()
    solver.time_integrator = integrator
    solver.lmm_steps = 5
    solver.cfl_desired = 0.6 if name == "burgers" else COURANT_NUMBERS[integrator]
    solver.cfl_max = 1.1 * solver.cfl_desired
    solver.setup(solution)
    solver.dt = solver.dt_initial
    start = time.perf_counter()
    solver.evolve_to_time(solution, t_end)
    work = solver.status["numsteps"] * POINTS if name == "burgers" else 1
    print(work / (time.perf_counter() - start), *solution.q[0])


if __name__ == "__main__":
    main(*sys.argv[1:])
