"""Usage: weno_with_jax.py CASES

Prints cell updates a second at the best batch size, without the time to compile, and the last
case's total variation.
"""

import sys
import time
from functools import reduce
from itertools import pairwise
from typing import Any

import jax
import jax.numpy as jnp
import numpy as np
from problems import total_variation
from weno_problem import INITIAL, POINTS, STAGE_SHARES, T_END, courant_numbers, rise

State = tuple[Any, Any, Any]  # u, t, steps.


def solve(cfl: Any) -> State:
    def step(state: State) -> State:
        start, t, steps = state
        speed = jnp.abs(start).max()
        ratio = jnp.minimum(cfl / speed, (T_END - t) * POINTS)

        # As a loop, the stages are not fused into each other, which would compute each many times.
        def stage(u: Any, share: Any) -> tuple[Any, None]:
            padded = jnp.concatenate([u[-3:], u, u[:3]])
            v = [padded[k : k + POINTS + 1] for k in range(6)]
            du = [right - left for left, right in pairwise(v)]
            df = [0.5 * (right - left) * (right + left) for left, right in pairwise(v)]
            a = reduce(jnp.maximum, map(jnp.abs, v))
            a += jnp.minimum(0.05 * a, 1e4 * jnp.abs(jnp.abs(v[5]) - jnp.abs(v[0])))
            h = 0.5 * (v[2] ** 2 + v[3] ** 2) - a * du[2]
            h += rise(*(df[k] + a * du[k] for k in range(4))) - rise(
                *(df[k] - a * du[k] for k in range(4, 0, -1))
            )
            h = jax.lax.optimization_barrier(h)
            return share * start + (1 - share) * (u - 0.5 * ratio * (h[1:] - h[:-1])), None

        return jax.lax.scan(stage, start, jnp.array(STAGE_SHARES))[0], t + ratio / POINTS, steps + 1

    first: State = (jnp.asarray(INITIAL), 0.0, 0)
    last: State = jax.lax.while_loop(lambda state: state[1] < T_END * (1 - 1e-12), step, first)
    return last


def measure(cases: int, batch: int) -> tuple[float, float]:
    compiled = jax.jit(jax.vmap(solve))
    numbers = courant_numbers(cases).reshape(-1, batch)
    jax.block_until_ready(compiled(numbers[0]))
    start, updates = time.perf_counter(), 0
    for row in numbers:
        u, _, steps = compiled(row)
        updates += int(steps.sum()) * POINTS
    return updates / (time.perf_counter() - start), total_variation(np.asarray(u[-1]), True)


def main(cases: str) -> None:
    jax.config.update("jax_enable_x64", True)
    print(*max(measure(int(cases), batch) for batch in (1, 4, 16)))


if __name__ == "__main__":
    main(*sys.argv[1:])
