"""Errors that go together: among the results of one fit, and wherever those are used as inputs."""

import os
from collections.abc import Mapping, Sequence

import numpy as np

from fitting.arrays import Array
from fitting.parameter import Parameter
from fitting.quantity import Quantity, Uncertain


def correlated(parameters: Mapping[str, Parameter], covariance: Array) -> dict[str, Parameter]:
    """Return the parameters, correlated as in this covariance. Each keeps its own standard error."""
    scale = np.sqrt(np.maximum(np.diag(covariance), 0.0))
    scale[scale == 0] = 1.0
    sizes, axes = np.linalg.eigh(covariance / np.outer(scale, scale))
    causes = new_causes(len(parameters))
    return {
        name: each._with_sources(dict(zip(causes, row.tolist(), strict=True)))
        for (name, each), row in zip(parameters.items(), axes * np.sqrt(np.maximum(sizes, 0.0)), strict=True)
    }


def new_causes(count: int) -> list[str]:
    """Return names for independent causes of error, which no other result has, even from another process."""
    origin = os.urandom(8).hex()
    return [f"{origin}:{index}" for index in range(count)]


def loadings(values: Sequence[Uncertain]) -> tuple[list[str], Array]:
    """Return the causes of the values' errors, and each value's share of each (rows by columns)."""
    rows = [each._sources or {own: 1.0} for each, own in zip(values, new_causes(len(values)), strict=True)]
    causes = list(dict.fromkeys(cause for row in rows for cause in row))
    shares = np.array([[row.get(cause, 0.0) for cause in causes] for row in rows])
    return causes, shares.reshape(len(rows), len(causes))


def covariance(parameters: Sequence[Parameter]) -> Array:
    errors = loadings(parameters)[1] * np.array([each.stderr for each in parameters])[:, None]
    return errors @ errors.T


def whitening(priors: Sequence[Quantity]) -> Array:
    """Return the matrix that makes the priors' standard scores independent."""
    shares = loadings(priors)[1]
    # Values in a fixed ratio, such as k and α of one fit, are held together firmly but not rigidly.
    matrix = 0.9999 * shares @ shares.T
    np.fill_diagonal(matrix, 1.0)
    return np.linalg.inv(np.linalg.cholesky(matrix))
