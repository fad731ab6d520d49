"""What `solve` can find, and the range over which each is searched for."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from daq.case.describe import describe
from daq.case.forward import Setup, set_up
from daq.case.shapes import parse_body
from fitting.arrays import Array, Values
from fitting.glossary import term
from fitting.models.finite import Finite
from fitting.models.stages import Staged
from fitting.notices import InputError
from fitting.quantity import ABSOLUTE_ZERO, Quantity

# Options that can be found, each with a value that stands in for it while the case is described.
# A size's is large, so that any position is inside the body.
_STAND_INS = {
    **dict.fromkeys(("h", "k", "alpha", "tau", "power", "flux"), 1.0),
    **dict.fromkeys(("initial", "ambient", "surface_temperature"), 20.0),
    **dict.fromkeys(("diameter", "thickness", "length"), 1e4),
    "mass": 1e15,
}
UNKNOWNS = ("time", "depth", *(name.replace("_", "-") for name in _STAND_INS), "stage")

_DECADES = {
    "alpha": (-12, 0),
    "biot": (-5, 7),
    "h": (-5, 9),
    "k": (-5, 6),
    "mass": (-15, 12),
    "power": (-6, 12),
    "flux": (-6, 12),
    **dict.fromkeys(("time", "tau", "switch"), (-8, 15)),
    **dict.fromkeys(("depth", "diameter", "thickness", "length"), (-7, 4)),
}
_PER_DECADE = 3
_HOTTEST = 5000.0


@dataclass(frozen=True)
class Unknowns:
    """The values to find. `inner` meets --reach at any `outer`, and `outer` meets --surface-reach."""

    inner: str
    outer: str | None = None

    @property
    def names(self) -> tuple[str, ...]:
        return (self.outer, self.inner) if self.outer else (self.inner,)


def pose(name: str, options: Mapping[str, Any]) -> tuple[Setup, Unknowns]:
    """Return the setup without the values to be found, and the names of those."""
    if name.replace("_", "-") not in UNKNOWNS:
        raise InputError(f"solve cannot find {name!r}: choose from {', '.join(UNKNOWNS)}.")
    if name in options:
        flag = "--" + name.replace("_", "-")
        raise InputError(f"{flag} is given, and is also the unknown: leave {flag} out.")
    if "surface_reach" in options:
        return _pose_two(name, options)
    setup, key = _pose_one(name, options)
    if name != "time" and "time" not in options and "period" not in options:
        other = ", or add --surface-reach to find both" if name == "h" else ""
        raise InputError(f"Finding {name} needs the time at which --reach is met: give --time{other}.")
    return setup, Unknowns(key)


def grid(name: str, setup: Setup, inputs: Values) -> Array:
    """Return rising values that span all that this unknown can be."""
    base = name.partition(":")[0]
    if term(name).unit == "C":
        return np.array([ABSOLUTE_ZERO, -100, -20, 0, 20, 50, 100, 300, 1000, _HOTTEST])
    low, high = _DECADES[base]
    points = np.logspace(low, high, (high - low) * _PER_DECADE + 1)
    if term(name).signed:
        return np.concatenate([-points[::-1], [0.0], points])
    if base == "time" and "period" in inputs:
        return np.linspace(0, inputs["period"], 25)
    if base == "time":
        starts = setup.model.switches(inputs) if isinstance(setup.model, Staged) else np.zeros(1)
        ends = [*starts[1:], np.inf]
        stages = [start + np.append(0.0, points[points > 1e-4 * start]) for start in starts]
        return np.concatenate([times[times < end] for times, end in zip(stages, ends, strict=True)])
    return _within(points, *_limits(name, setup, inputs))


def _within(points: Array, low: float | None, high: float | None) -> Array:
    """Return the points between the limits that there are, and those limits."""
    if low is not None:
        points = np.append(low, points[points > low])
    if high is not None:
        points = np.union1d(points[points < high], np.linspace(points[0], high, 9))
    return points


def _limits(name: str, setup: Setup, inputs: Values) -> tuple[float | None, float | None]:
    """Return the limits that keep the position inside the body, and stages in their order."""
    if name.startswith("switch") and isinstance(setup.model, Staged):
        keys = [stage.key("switch") for stage in setup.model.stages]
        index = keys.index(name)
        later = [inputs[key] for key in (*keys[index + 1 :], "time") if key in inputs]
        return inputs[keys[index - 1]] if index else 0.0, min(later, default=None)
    body = setup.case.body
    for axis, coordinate in zip(body.axes, body.coordinates(setup.position), strict=False):
        if coordinate.key == name:
            return 0.0, axis.half_size(setup.model.complete(inputs)) if axis.bounded else None
        if axis.size == name and inputs.get(coordinate.key):
            one_sided = coordinate.kind == "depth" and axis.faces == 1
            return inputs[coordinate.key] * (1 if one_sided else 2), None
    return None, None


def _pose_one(name: str, options: Mapping[str, Any]) -> tuple[Setup, str]:
    if name == "depth":
        return _pose_depth(options)
    if name == "time":
        return _set_up(options), name
    if name == "stage":
        setup = _set_up(options)
        open_ = [
            stage.key(each)
            for stage in setup.case.stages
            for each in ("switch", *stage.changes)
            if stage.key(each) not in setup.case.given
        ]
        if len(open_) != 1:
            raise InputError("Write one ? in a --stage for the value to find, like at=?,ambient=20C,h=10.")
        return setup, open_[0]
    key = "ambient" if name == "surface_temperature" else name
    setup = _without(_set_up({**options, name: Quantity(_STAND_INS[name])}), key)
    if key in setup.model.complete(setup.case.values) or (
        "mass" in options and "material" in options and name in ("diameter", "length")
    ):
        raise InputError(
            f"The other values already settle {term(key).label}: leave out the one that you know least well."
        )
    return setup, key


def _pose_depth(options: Mapping[str, Any]) -> tuple[Setup, str]:
    body = parse_body(options)[0]
    usual = ["center"] * body.depth_axis + ["?"]
    words = [
        word.strip().removeprefix("depth:") if "?" in word else word
        for word in options.get("at", ",".join(usual)).split(",")
    ]
    if words.count("?") != 1:
        raise InputError(
            "The depth is the unknown: leave --at out, or mark its axis with ?, like --at center,?."
        )
    setup = set_up(options, [",".join(words).replace("?", "depth:0")])
    if setup.stepwise.name == "lumped":
        raise InputError("A lumped body is the same at every depth: give --shape, and --k or --alpha.")
    key = setup.position[words.index("?")].key
    return _without(replace(setup, positions={"that depth": setup.position}), key), key


def _pose_two(name: str, options: Mapping[str, Any]) -> tuple[Setup, Unknowns]:
    """Two temperatures give Bi and Fo, so h and the time or α. With h given, they give another unknown."""
    if name not in ("h", "k", "alpha", "time"):
        if "time" in options:
            raise InputError(f"--surface-reach finds the time as well as {name}: leave --time out.")
        setup, outer = _pose_one(name, options)
        unknowns = Unknowns("time", outer)
    else:
        if "h" in options:
            raise InputError("--surface-reach finds h as well: leave out --h, or --surface-reach.")
        if "time" not in options and name in ("k", "alpha"):
            raise InputError(f"Finding {name} needs the time of the two readings: give --time.")
        unknowns = Unknowns("alpha" if "time" in options else "time", "biot")
        if "time" in options and "alpha" in describe(options).body.complete(describe(options).values):
            raise InputError(
                "The two temperatures settle α, which is given too: leave out --time, or --alpha and --k."
            )
        setup = _set_up(
            {**options, "h": Quantity(1.0), **({"alpha": Quantity(1.0)} if "time" in options else {})}
        )
        setup = _without(setup, "h", *unknowns.names)
    if not isinstance(setup.model, Finite):
        raise InputError(
            "--surface-reach needs a finite body that conducts: give --shape, and --k or --alpha."
        )
    return setup, unknowns


def _set_up(options: Mapping[str, Any]) -> Setup:
    return set_up(options, [options["at"]] if "at" in options else [])


def _without(setup: Setup, *names: str) -> Setup:
    """Return the setup without these stand-ins, or any warning that they may have caused."""
    given = {name: value for name, value in setup.case.given.items() if name not in names}
    suspect = {"k", "alpha", "mass", "diameter", "thickness", "length"} & set(names)
    return replace(
        setup, case=replace(setup.case, given=given, warnings=() if suspect else setup.case.warnings)
    )
