"""AdaGrad (Duchi et al. 2011): a step is the gradient over the root of its squares so far."""

from typing import Any

import numpy as np

from .jit import inline, loop


@inline
def step_size(squares: np.ndarray, place: int, square: float, rate: float) -> float:
    """Count a squared gradient, and return the factor of that gradient in its step."""
    squares[place] += square
    return rate / np.sqrt(squares[place])


class AdaGrad:
    """An optimizer for a thinc Model with matrices. thinc's own visit all the millions of weights.

    Of the parameter W it visits only the `rows` that the caller has set.
    `damping` is where the sums of squares start. `by_row` gives a row's weights one sum.
    """

    def __init__(self, rate: float, damping: float, *, by_row: bool = False) -> None:
        self.rate, self.damping, self.by_row = rate, damping, by_row
        self.rows = np.zeros(0, np.int32)
        self._squares: dict[Any, np.ndarray] = {}

    def __call__(
        self, key: tuple[int, str], weights: np.ndarray, gradient: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray]:
        if key not in self._squares:
            size = len(weights) if self.by_row else weights.size
            self._squares[key] = np.full(size, self.damping, np.float32)
        rows = self.rows if key[1] == "W" else np.arange(len(weights), dtype=np.int32)
        _descend(weights, gradient, self._squares[key], rows, np.float32(self.rate))  # type: ignore[arg-type]
        return weights, gradient


@loop
def _descend(
    weights: np.ndarray, gradient: np.ndarray, squares: np.ndarray, rows: np.ndarray, rate: float
) -> None:
    """It clears the gradient, so a row that is named twice takes one step."""
    width, by_row = weights.shape[1], len(squares) == len(weights)
    for row in rows:
        values, slopes, own = weights[row], gradient[row], squares[row * width :]
        total: Any = np.float32(0)
        for column in range(width if by_row else 0):
            total += slopes[column] * slopes[column]
        size = step_size(squares, row, total, rate) if by_row else rate
        for column in range(width):
            slope = slopes[column]
            if not by_row:
                size = step_size(own, column, slope * slope, rate)
            values[column] -= size * slope
            slopes[column] = 0
