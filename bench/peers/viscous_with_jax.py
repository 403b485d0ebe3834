"""Viscous Burgers by MUSCL-Hancock with explicit diffusion, one stage a step at 0.9 of its stable length.
Usage: viscous_with_jax.py NU BATCH...

Prints samples a second at the best batch size, with the snapshots written but not the time to compile;
then the error.
"""

import sys
import time
from functools import partial
from typing import Any

import jax
import jax.numpy as jnp
import numpy as np
from viscous_problem import LAST_PHASE, POINTS, TIMES, X, error, initial

State = tuple[Any, Any]  # u, t.


def step(viscosity: float, stop: Any, state: State) -> State:
    u, t = state
    dt = jnp.minimum(0.9 / (jnp.abs(u).max() * POINTS + 2 * viscosity * POINTS**2), stop - t)
    padded = jnp.concatenate([u[-2:], u, u[:2]])
    rise = padded[1:] - padded[:-1]
    before, after, here = rise[:-1], rise[1:], padded[1:-1]
    limit = jnp.minimum(2 * jnp.minimum(jnp.abs(before), jnp.abs(after)), 0.5 * jnp.abs(before + after))
    slope = jnp.where(before * after > 0, jnp.copysign(limit, after), 0)
    middle = here - 0.5 * dt * POINTS * here * slope
    left, right = (middle + 0.5 * slope)[:-1], (middle - 0.5 * slope)[1:]
    flux = (
        0.5 * jnp.maximum(jnp.maximum(left, 0) ** 2, jnp.minimum(right, 0) ** 2)
        - viscosity * POINTS * rise[1:-1]
    )
    return u - dt * POINTS * (flux[1:] - flux[:-1]), t + dt


def solve(viscosity: float, start: Any) -> Any:
    def leg(state: State, stop: Any) -> tuple[State, Any]:
        state = jax.lax.while_loop(lambda now: now[1] < stop - 1e-13, partial(step, viscosity, stop), state)
        return state, state[0].astype(jnp.float32)

    return jax.lax.scan(leg, (start, 0.0), TIMES)[1]


def measure(viscosity: float, batch: int) -> tuple[float, float]:
    starts = np.stack([initial(X, phase) for phase in np.linspace(LAST_PHASE, 0, batch)])
    compiled = jax.jit(jax.vmap(partial(solve, viscosity))).lower(starts).compile()
    start = time.perf_counter()
    snapshots = np.asarray(compiled(starts))
    np.save("snapshots.npy", snapshots)
    return batch / (time.perf_counter() - start), error(snapshots[0], viscosity)


def main(nu: str, *batches: str) -> None:
    jax.config.update("jax_enable_x64", True)
    print(*max(measure(float(nu) / np.pi, int(batch)) for batch in batches))


if __name__ == "__main__":
    main(*sys.argv[1:])
