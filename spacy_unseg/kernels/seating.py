"""Table counts of a Chinese restaurant (Teh et al. 2006).

A dish is described by its customers n and its tables t. Who sits with whom is summed
out: given n and t, every seating has a probability that depends on nothing else.
"""

from functools import cache

import numpy as np

from .jit import inline
from .random import uniform

_EXACT_UP_TO = 400


@cache
def alone_probabilities() -> np.ndarray:
    """[n, t] is the chance that a given one of n customers at t tables sits alone.

    That is s(n-1, t-1) / s(n, t), in unsigned Stirling numbers of the first kind.
    """
    alone = np.zeros((_EXACT_UP_TO + 1, _EXACT_UP_TO + 1), np.float32)
    alone[1, 1] = 1.0
    log_stirling = np.zeros(1)
    for n in range(2, _EXACT_UP_TO + 1):
        opened = np.append(-np.inf, log_stirling)
        joined = np.append(log_stirling + np.log(n - 1), -np.inf)
        log_stirling = np.logaddexp(opened, joined)
        alone[n, 1 : n + 1] = np.exp(opened - log_stirling)
    return alone


@inline
def opens_table(state: np.ndarray, customers: int, weight: float) -> int:
    """1 if a newcomer opens a table, else 0. `weight` is concentration × base probability."""
    return int(customers == 0 or uniform(state) * (customers + weight) < weight)


@inline
def closes_table(state: np.ndarray, customers: int, tables: int, alone: np.ndarray) -> int:
    """1 if a customer who leaves was alone at a table, else 0."""
    if tables == customers:
        return 1
    if tables == 1:
        return 0
    if customers > _EXACT_UP_TO:  # in a crowd the chance depends on t/n alone
        tables = 1 + (tables - 1) * _EXACT_UP_TO // customers
        customers = _EXACT_UP_TO
    return int(uniform(state) < alone[customers, tables])


@inline
def draw_tables(state: np.ndarray, customers: int, weight: float) -> int:
    """The number of tables after `customers` have come in one by one."""
    tables = 0
    for seated in range(customers):
        tables += opens_table(state, seated, weight)
    return tables
