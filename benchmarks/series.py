"""The exact sphere solution at 10,000 times, beside pychemengg and a plain numpy series of 200 terms."""

import timeit
from collections.abc import Callable

import numpy as np
from pychemengg.heattransfer.transient import NonLumpedSphere
from scipy import optimize

from fitting.arrays import Array
from fitting.models.exact import short_time
from fitting.models.exact.modes import eigenvalues
from fitting.models.exact.series import theta

_FOURIER = np.geomspace(1e-4, 2, 10_000)
_BIOT, _TERMS = 5.0, 200
# Near the surface, where the early times cost the most.
_POSITION = 0.9


def ours() -> Array:
    eigenvalues.cache_clear()
    short_time._coefficients.cache_clear()
    return theta("sphere", _BIOT, _FOURIER, _POSITION)


def with_pychemengg() -> Array:
    unit = dict(radius=1.0, thermalconductivity=1.0, thermaldiffusivity=1.0, T_infinity=0.0, T_initial=1.0)
    sphere = NonLumpedSphere(heattransfercoefficient=_BIOT, **unit)
    sphere.calc_Bi()
    sphere.calc_eigenvalues(_TERMS)
    found = []
    for fourier in _FOURIER:
        sphere.calc_Fo(fourier)
        found.append(sphere.calc_temperature_of_solid_at_time_t(_POSITION))
    return np.array(found)


def with_numpy() -> Array:
    def miss(x: float) -> float:
        return x * np.cos(x) + (_BIOT - 1) * np.sin(x)

    roots = np.array([optimize.brentq(miss, n * np.pi + 1e-6, (n + 1) * np.pi) for n in range(_TERMS)])
    sizes = 4 * (np.sin(roots) - roots * np.cos(roots)) / (2 * roots - np.sin(2 * roots))
    return np.exp(-np.outer(_FOURIER, roots**2)) @ (sizes * np.sinc(roots * _POSITION / np.pi))


def measure() -> list[tuple[str, str, float, float]]:
    """Return (work, unit, ours, baseline). Every timing includes finding the eigenvalues."""
    rows, exact = [], ours()
    for name, baseline in (("pychemengg", with_pychemengg), ("a numpy series", with_numpy)):
        if (error := np.abs(baseline() - exact).max()) > 1e-9:
            raise AssertionError(f"thermodaq and {name} differ by {error:.1e}")
        rows.append(
            (f"Exact sphere, 10,000 times, against {name}", "ms", _best(ours, 100), _best(baseline, 5))
        )
    return rows


def _best(work: Callable[[], Array], repeats: int) -> float:
    return 1e3 * min(timeit.repeat(work, number=1, repeat=repeats))
