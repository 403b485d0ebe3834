"""The hybrid in JAX, with jit and vmap. Usage: with_jax.py paper|sine CASES

Prints cell updates a second at the best batch size, without the time to compile, and the last
case's total variation.
"""

import sys
import time
from functools import partial
from typing import Any

import jax
import jax.numpy as jnp
import numpy as np
from problems import DX, T_END, Sweep, sample, total_variation

State = tuple[Any, Any, Any, Any]  # u, t, lambda, steps.


def solve(sweep: Sweep, theta: Any, threshold: Any, cfl: Any) -> tuple[Any, Any]:
    def goes_on(state: State) -> Any:
        return state[1] + state[2] * DX <= T_END

    def step(state: State) -> State:
        u, t, ratio, steps = state
        padded = jnp.concatenate([u[-1:], u, u[:1]] if sweep.periodic else [u[:1], u, u[-1:]])
        left, right = padded[:-1], padded[1:]
        f_left, f_right = 0.5 * left * left, 0.5 * right * right
        w = jnp.where(jnp.abs(right - left) >= threshold, theta, 0.0)
        correction = (1 - w) * 0.25 * ratio * (left + right) * (f_right - f_left)
        h = 0.5 * (f_left + f_right) - correction - w * (0.5 / ratio) * (right - left)
        u = u - ratio * (h[1:] - h[:-1])
        return u, t + ratio * DX, cfl / jnp.abs(u).max(), steps + 1

    start = (jnp.asarray(sweep.initial), 0.0, cfl / np.abs(sweep.initial).max(), 0)
    u, _, _, steps = jax.lax.while_loop(goes_on, step, start)
    return steps, u


def measure(sweep: Sweep, batch: int) -> tuple[float, float]:
    compiled = jax.jit(jax.vmap(partial(solve, sweep)))
    settings = np.stack([sweep.theta, sweep.threshold, sweep.cfl]).reshape(3, -1, batch)
    jax.block_until_ready(compiled(*settings[:, 0]))
    start, updates = time.perf_counter(), 0
    for i in range(settings.shape[1]):
        steps, u = compiled(*settings[:, i])
        updates += int(np.asarray(steps).sum()) * len(sweep.initial)
    return updates / (time.perf_counter() - start), total_variation(np.asarray(u[-1]), sweep.periodic)


def main(name: str, cases: str) -> None:
    jax.config.update("jax_enable_x64", True)
    sweep = sample(name, int(cases))
    print(*max(measure(sweep, batch) for batch in (1, 4, 16, 64, 256)))


if __name__ == "__main__":
    main(*sys.argv[1:])
