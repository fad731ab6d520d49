"""Products that tie physical values together, solved for whichever one is missing."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import lru_cache

from fitting.arrays import Values

# A name, and its value as a constant times other names to their powers, all to one last power.
_Step = tuple[str, float, tuple[tuple[str, float], ...], float]


@dataclass(frozen=True)
class Relation:
    """The product of each named value to its power equals `constant`."""

    powers: Mapping[str, float]
    constant: float = 1.0

    def __post_init__(self) -> None:
        vars(self)["_hash"] = hash((frozenset(self.powers.items()), self.constant))

    def __hash__(self) -> int:
        return vars(self)["_hash"]


# `heat_capacity` is ρc, and `thermal_mass` is mc.
PROPERTIES = (
    Relation({"density": 1, "specific_heat": 1, "heat_capacity": -1}),
    Relation({"alpha": 1, "heat_capacity": 1, "k": -1}),
    Relation({"density": 1, "volume": 1, "mass": -1}),
    Relation({"mass": 1, "specific_heat": 1, "thermal_mass": -1}),
    Relation({"heat_capacity": 1, "volume": 1, "thermal_mass": -1}),
    Relation({"volume_per_area": 1, "area": 1, "volume": -1}),
)


AT_SURFACE = (
    Relation({"h_over_k": 1, "k": 1, "h": -1}),
    Relation({"effusivity": 2, "k": -1, "heat_capacity": -1}),
    Relation({"effusivity": 2, "alpha": 1, "k": -2}),
)


def complete(values: Values, relations: Iterable[Relation]) -> dict[str, float]:
    """Return the values with all that follows from them. What is given is never replaced.

    >>> complete({"k": 2.0, "density": 4.0, "specific_heat": 5.0}, PROPERTIES)["alpha"]
    0.1
    """
    known = dict(values)
    for name, rest, factors, root in _steps(tuple(known), tuple(relations)):
        for other, power in factors:
            rest *= known[other] ** power
        known[name] = rest**root
    return known


@lru_cache(maxsize=256)
def _steps(given: tuple[str, ...], relations: tuple[Relation, ...]) -> tuple[_Step, ...]:
    """Return what follows from these names, in order. A fit asks this of the same names thousands of times."""
    known, steps = set(given), []
    while True:
        count = len(known)
        for relation in relations:
            missing = relation.powers.keys() - known
            if len(missing) == 1:
                (name,) = missing
                factors = tuple((other, -power) for other, power in relation.powers.items() if other != name)
                steps.append((name, relation.constant, factors, 1 / relation.powers[name]))
                known.add(name)
        if len(known) == count:
            return tuple(steps)
