"""Random numbers with explicit state (SplitMix64), the same on every platform."""

import numpy as np

from .jit import inline


def new_state(*seed: int) -> np.ndarray:
    """A generator's state. Further numbers (a sweep, a shard) give independent streams."""
    return np.random.SeedSequence([part % 2**64 for part in seed]).generate_state(1, np.uint64)


@inline
def scramble(value: int) -> int:
    """A one-to-one map of 64-bit integers that spreads every bit over the result."""
    z = np.uint64(value)
    z = (z ^ (z >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    z = (z ^ (z >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return np.int64(z ^ (z >> np.uint64(31)))  # type: ignore[return-value]


@inline
def uniform(state: np.ndarray) -> float:
    """A number in [0, 1)."""
    state[0] += np.uint64(0x9E3779B97F4A7C15)
    return (scramble(state[0]) & (2**53 - 1)) * 2.0**-53


@inline
def choose(state: np.ndarray, weights: np.ndarray, n: int) -> int:
    """An index below `n`, drawn in proportion to `weights`."""
    total = 0.0
    for i in range(n):
        total += weights[i]
    left = uniform(state) * total
    for i in range(n - 1):
        left -= weights[i]
        if left < 0.0:
            return i
    return n - 1
