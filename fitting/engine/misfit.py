"""Whether the residuals hold a smooth pattern that noise, correlated or not, is unlikely to have made."""

import numpy as np
from scipy import special
from scipy.linalg import block_diag

from fitting.arrays import Array
from fitting.engine.noise import infer_noise, orthonormal
from fitting.engine.optimum import Optimum
from fitting.signals import readings

_DEGREE = 6
_FALSE_ALARMS = 1e-3
# A pattern this far above the reading-to-reading noise, and this large a share of the change,
# matters whether it is called noise or not.
_GLARING = (6.0, 0.01)


def smooth_misfit(optimum: Optimum, since: float) -> float:
    """Return the RMS of the pattern in the readings' unit, or 0 if noise can explain it."""
    objective, rows = optimum.objective, optimum.objective.measured.size
    degree = min(_DEGREE, (optimum.spread.noise.freedom // len(objective.bins)) // 3)
    if degree < 1:
        return 0.0
    shapes = block_diag(*(_polynomials(each.time, since, degree) for each in objective.bins))
    shapes = orthonormal(shapes * objective.weights[:, None])
    fitted = orthonormal(optimum.absorbed)
    basis, sizes, _ = np.linalg.svd(shapes - fitted @ (fitted.T @ shapes), full_matrices=False)
    basis = basis[:, sizes > 1e-3]
    residuals = objective.residuals(optimum.point)[:rows]
    amounts = basis.T @ residuals
    noise = infer_noise(objective.bins, residuals, np.hstack([fitted, basis]), optimum.least_variance)
    if not amounts.size or not noise.freedom:
        return 0.0
    scores = [amounts @ np.linalg.solve(each, amounts) for each in noise.covariances(basis)]
    chances = special.fdtrc(amounts.size, noise.freedom, np.array(scores) / amounts.size)
    counts = np.concatenate([each.count for each in objective.bins])
    size = float(np.sqrt(np.average((basis @ amounts / objective.weights) ** 2, weights=counts)))
    scatter = max(readings.scatter(each) for each in optimum.residuals)
    glaring = size > max(_GLARING[0] * scatter, _GLARING[1] * float(np.ptp(objective.measured)))
    return size if glaring or chances @ noise.weights < _FALSE_ALARMS else 0.0


def _polynomials(time: Array, since: float, degree: int) -> Array:
    """Return polynomials in the square root of time, which are finest early on, where the action is."""
    root = np.sqrt(np.maximum(time - since, 0.0))
    return np.polynomial.legendre.legvander(2 * root / (root.max() or 1.0) - 1, degree)
