"""The imperfections that a wave experiment's rig may have, as unknowns with priors."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from fitting import typical
from fitting.arrays import Values
from fitting.engine.optimum import Optimum
from fitting.engine.overall import imperfect
from fitting.engine.problem import Problem, Unknown
from fitting.methods.flaws import CLOSED, REACH, Knowledge, flaw, is_nominal, lag_factor, off_centre
from fitting.methods.wave.model import Layout, Wave
from fitting.models.bodies import Coordinate
from fitting.quantity import Quantity

PERIOD = 0.005  # of a typed period
_OF_SPACING = 0.02  # whoever sets probes close together places them more carefully
_LAG_OF_PERIOD = 0.01  # a quick wave is followed with quick probes
_FILM = Quantity(0.01, 0.01)  # 1/Bi, in a stirred bath


def real_rig(wave: Wave, ideal: Optimum, given: Mapping[str, Quantity], known: Knowledge) -> Problem:
    """Return the problem that fits the rig's imperfections too."""
    layout, values = wave.layout, ideal.values
    doubted = {name: each for name, each in known.given.items() if name in ideal.problem.given}
    if (period := ideal.problem.given.get("period")) and not period.stated:
        doubted["period"] = Quantity(period.value, PERIOD * period.value)
    flaws = list(_of_probes(layout, known, given.get("lag")))
    coordinates = list(layout.coordinates)
    for index, stated in enumerate(layout.coordinates):
        if not layout.in_bath(index) and not (stated.key and given[stated.key].stated):
            coordinates[index], miss = _miss(layout, index, values)
            flaws.append(miss)
    if layout.bath and layout.bounded:
        flaws.append(Unknown("film", 0.0, 0.0, 1.0, closed=CLOSED, prior=_FILM))
    real = replace(wave, layout=replace(layout, coordinates=tuple(coordinates)))
    problem = imperfect(ideal, doubted, flaws)
    lag = given.get("lag") or Quantity(min(typical.LAG, _LAG_OF_PERIOD * values["period"]))
    return replace(problem, predict=real.predict, given={**problem.given, "lag": Quantity(lag.value)})


def along_bar(name: str, distance: Quantity) -> Unknown:
    """Return an uncertain distance from an arbitrary mark, which may as well lie behind it."""
    reach = REACH * distance.uncertainty
    return replace(Unknown.near(name, distance), lower=distance.value - reach)


def _of_probes(layout: Layout, known: Knowledge, lag: Quantity | None) -> Iterator[Unknown]:
    for index, name in enumerate(layout.names):
        accuracy = known.bath if layout.in_bath(index) else known.of_probe(name)
        yield flaw(f"probe_gain:{name}", accuracy.gain)
        # A lag that the probes share cancels.
        if not lag or is_nominal(lag):
            yield lag_factor(name)


def _miss(layout: Layout, index: int, values: Values) -> tuple[Coordinate, Unknown]:
    """Return where a probe may really be, and the unknown that says so."""
    places, stated, probe = layout.places(values), layout.coordinates[index], layout.names[index]
    place, gaps = float(places[index]), np.abs(places - places[index])
    half = layout.bounded.half_size(values) if layout.bounded else math.inf
    doubt = min(typical.depth_uncertainty(place, half), _OF_SPACING * float(gaps[gaps > 0].min()))
    if not layout.body.axes:
        name = stated.key or f"distance:{probe}"
        return Coordinate("distance", name), along_bar(name, Quantity(place, doubt))
    if place < half * (1 - 1e-6) and place:
        name = stated.key or f"depth:{probe}"
        moved = stated if stated.key else Coordinate("depth", name)
        return moved, Unknown.near(name, Quantity(values.get(name, place), doubt))
    if not place or layout.body.axes[0].faces == 1:
        # A probe at a face can miss it in one sense only.
        name, inward = f"depth:{probe}", -1 if place else 1
        low, high = sorted((place, place + inward * REACH * doubt))
        prior = Quantity(place + inward * doubt / 2, doubt)
        return Coordinate("depth", name), Unknown(name, place, low, high, False, CLOSED, prior)
    return off_centre(probe, half)
