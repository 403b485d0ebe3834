"""Usage: weno_with_numba.py CASES

Prints cell updates a second, without the time to compile, and the last case's total variation.
"""

import sys
import time

import numba
import numpy as np
from problems import Floats, total_variation
from weno_problem import INITIAL, STAGE_SHARES, T_END, courant_numbers, rise

inlined_rise = numba.njit(fastmath=True, error_model="numpy", inline="always")(rise)


def solve(initial: Floats, cfl: float) -> tuple[int, Floats]:
    n = len(initial)
    u, start = np.empty(n + 6), np.empty(n)
    du, df = np.empty(n + 5), np.empty(n + 5)
    alpha, h = np.empty(n + 1), np.empty(n + 1)
    u[3:-3] = initial
    # Non-negative doubles order as their bits do, and an integer maximum is one that LLVM vectorises.
    bits = u.view(np.int64)
    largest = np.zeros(1, np.int64)
    t, steps = 0.0, 0
    while t < T_END * (1 - 1e-12):
        top = 0
        for j in range(n):
            start[j] = u[j + 3]
            top = max(top, bits[j + 3] & 0x7FFFFFFFFFFFFFFF)
        largest[0] = top
        ratio = min(cfl / largest.view(np.float64)[0], (T_END - t) * n)
        for share in STAGE_SHARES:
            for j in range(3):
                u[j], u[n + 3 + j] = u[n + j], u[3 + j]
            for j in range(n + 5):
                du[j] = u[j + 1] - u[j]
                df[j] = 0.5 * du[j] * (u[j + 1] + u[j])
            for j in range(n + 1):
                a = max(abs(u[j]), abs(u[j + 1]), abs(u[j + 2]), abs(u[j + 3]), abs(u[j + 4]), abs(u[j + 5]))
                alpha[j] = a + min(0.05 * a, 1e4 * abs(abs(u[j + 5]) - abs(u[j])))
            for j in range(n + 1):
                a = alpha[j]
                h[j] = inlined_rise(
                    df[j] + a * du[j],
                    df[j + 1] + a * du[j + 1],
                    df[j + 2] + a * du[j + 2],
                    df[j + 3] + a * du[j + 3],
                )
            for j in range(n + 1):
                a = alpha[j]
                h[j] -= inlined_rise(
                    df[j + 4] - a * du[j + 4],
                    df[j + 3] - a * du[j + 3],
                    df[j + 2] - a * du[j + 2],
                    df[j + 1] - a * du[j + 1],
                )
            for j in range(n + 1):
                h[j] += 0.5 * (u[j + 2] ** 2 + u[j + 3] ** 2) - alpha[j] * du[j + 2]
            for j in range(n):
                u[j + 3] = share * start[j] + (1 - share) * (u[j + 3] - 0.5 * ratio * (h[j + 1] - h[j]))
        t += ratio / n
        steps += 1
    return steps, u[3:-3]


def main(cases: str) -> None:
    compiled = numba.njit(fastmath=True, error_model="numpy")(solve)
    compiled(INITIAL, 0.6)
    start, updates = time.perf_counter(), 0
    for cfl in courant_numbers(int(cases)):
        steps, u = compiled(INITIAL, cfl)
        updates += steps * len(u)
    print(updates / (time.perf_counter() - start), total_variation(u, True))


if __name__ == "__main__":
    main(*sys.argv[1:])
