"""The probability of a boundary at each gap: forward-backward over the maximum-entropy scores.

The trigram model has no say here. A unit's tag is the pair of gaps around it, so the chain has
two states.
"""

import numpy as np

from ...kernels.jit import inline, kernel, loop
from ...text.scan.units import CUT, JOIN
from .decoder import DecoderTables, score_units
from .text import UnitText


@kernel
def cut_chances(text: UnitText, model: DecoderTables, temperature: float) -> np.ndarray:
    """float64 (n + 1,), with all scores divided by `temperature`."""
    _, gaps, scores = score_units(text, model)
    chances = np.empty(len(gaps))
    _sum_paths(gaps, scores, temperature, chances)
    return chances


@loop
def _sum_paths(
    gaps: np.ndarray, scores: np.ndarray, temperature: float, chances: np.ndarray
) -> None:
    """Each pass carries the chance of a cut, given the units that it has seen."""
    chances[0] = 1.0
    for unit in range(len(scores)):
        m, e, b, s = _weights(scores, unit, temperature)
        before = chances[unit]
        joined, cut = (1 - before) * m + before * b, (1 - before) * e + before * s
        chances[unit + 1] = _share(cut, joined, gaps[unit + 1])
    after = 1.0
    for unit in range(len(scores) - 1, 0, -1):
        m, e, b, s = _weights(scores, unit, temperature)
        after = _share((1 - after) * b + after * s, (1 - after) * m + after * e, gaps[unit])
        chances[unit] = _share(chances[unit] * after, (1 - chances[unit]) * (1 - after), gaps[unit])


@inline
def _weights(scores: np.ndarray, unit: int, temperature: float) -> tuple[float, ...]:
    return (
        np.exp(scores[unit, 0] / temperature),
        np.exp(scores[unit, 1] / temperature),
        np.exp(scores[unit, 2] / temperature),
        np.exp(scores[unit, 3] / temperature),
    )


@inline
def _share(cut: float, joined: float, gap: int) -> float:
    if gap in (CUT, JOIN):
        return 1.0 * (gap == CUT)
    return cut / (cut + joined) if cut + joined > 0 else 0.5
