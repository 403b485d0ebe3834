"""The hybrid in Numba. Usage: with_numba.py paper|sine CASES

Prints cell updates a second, without the time to compile, and the last case's total variation.
"""

import sys
import time

import numba
import numpy as np
from problems import DX, T_END, Floats, sample, total_variation


def solve(initial: Floats, periodic: bool, theta: float, threshold: float, cfl: float) -> tuple[int, Floats]:
    n = len(initial)
    u = np.empty(n + 2)
    h = np.empty(n + 1)
    u[1:-1] = initial
    # Non-negative doubles order as their bits do, and an integer maximum is one that LLVM vectorises.
    bits = u.view(np.int64)
    largest = np.zeros(1, np.int64)
    speed = largest.view(np.float64)
    t, steps = 0.0, 0
    while True:
        u[0] = u[n] if periodic else u[1]
        u[n + 1] = u[1] if periodic else u[n]
        top = 0
        for j in range(n):
            top = max(top, bits[j + 1] & 0x7FFFFFFFFFFFFFFF)
        largest[0] = top
        ratio = cfl / speed[0]
        t += ratio * DX
        if t > T_END:
            return steps, u[1:-1]
        viscosity = 0.5 / ratio
        for j in range(n + 1):
            left, right = u[j], u[j + 1]
            f_left, f_right = 0.5 * left * left, 0.5 * right * right
            w = theta if abs(right - left) >= threshold else 0.0
            correction = (1 - w) * 0.25 * ratio * (left + right) * (f_right - f_left)
            h[j] = 0.5 * (f_left + f_right) - correction - w * viscosity * (right - left)
        for j in range(n):
            u[j + 1] -= ratio * (h[j + 1] - h[j])
        steps += 1


def main(name: str, cases: str) -> None:
    sweep = sample(name, int(cases))
    compiled = numba.njit(fastmath=True, error_model="numpy")(solve)
    compiled(sweep.initial, sweep.periodic, 0.5, 0.1, 0.9)
    start, updates = time.perf_counter(), 0
    for settings in zip(sweep.theta, sweep.threshold, sweep.cfl, strict=True):
        steps, u = compiled(sweep.initial, sweep.periodic, *settings)
        updates += steps * len(u)
    print(updates / (time.perf_counter() - start), total_variation(u, sweep.periodic))


if __name__ == "__main__":
    main(*sys.argv[1:])
