"""Parameters in lmfit's own form, for those who carry on with its tools."""

import keyword
import math
import re
from collections.abc import Mapping

import lmfit
import numpy as np

from fitting.engine.correlation import covariance
from fitting.engine.optimum import Optimum
from fitting.parameter import Parameter


def as_lmfit(
    parameters: Mapping[str, Parameter], optimum: Optimum | None = None
) -> lmfit.minimizer.MinimizerResult:
    """Return the parameters by their physical names, with the statistics of the fit if one made them.

    The search itself works on scaled coordinates, and its errors would not allow for correlated noise.
    """
    names = {name: re.sub(r"[^A-Za-z0-9_]", "_", name) + "_" * keyword.iskeyword(name) for name in parameters}
    uncertain = [name for name, each in parameters.items() if each.stderr]
    matrix = covariance([parameters[name] for name in uncertain])
    errors = np.sqrt(np.diag(matrix))
    fitted = {each.name for each in optimum.objective.variables} if optimum else set(uncertain)
    varied = [index for index, name in enumerate(uncertain) if name in fitted]
    params = lmfit.Parameters()
    for name, each in parameters.items():
        while names[name] in params:
            names[name] += "_"
        params.add(names[name], each.value, vary=name in fitted)
        params[names[name]].stderr = each.stderr
    for name, row in zip(uncertain, matrix / np.outer(errors, errors), strict=True):
        params[names[name]].correl = {
            names[uncertain[i]]: float(row[i]) for i in varied if uncertain[i] != name
        }
    return lmfit.minimizer.MinimizerResult(
        params=params,
        var_names=[names[uncertain[index]] for index in varied],
        covar=matrix[np.ix_(varied, varied)] if varied else None,
        errorbars=bool(uncertain),
        success=True,
        **_statistics(optimum),
    )


def _statistics(optimum: Optimum | None) -> dict[str, object]:
    """Return what lmfit gives for unweighted residuals, model minus data."""
    if optimum is None:
        return dict.fromkeys(
            ("method", "nfev", "ndata", "nvarys", "nfree", "residual", "chisqr", "redchi", "aic", "bic")
        )
    residual, count = -np.concatenate(optimum.residuals), len(optimum.objective.free)
    size, squares = residual.size, float(residual @ residual)
    likelihood = size * math.log(max(squares / size, 1e-250))
    return dict(
        method="least_squares",
        nfev=optimum.objective.evaluations,
        ndata=size,
        nvarys=count,
        nfree=size - count,
        residual=residual,
        chisqr=squares,
        redchi=squares / max(size - count, 1),
        aic=likelihood + 2 * count,
        bic=likelihood + math.log(size) * count,
    )
