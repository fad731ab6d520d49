"""Is my number plausible? Measured values beside the material's, and h beside the expected one."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from daq.case.describe import Case
from daq.report.digits import number, quantity
from daq.report.document import Block, Section, Table
from fitting import convection
from fitting.arrays import Values
from fitting.glossary import term
from fitting.materials import SOURCES
from fitting.notices import InputError, Notice

# Samples of one material, and rigs with one fluid, commonly differ by less than this factor.
_TOLERANCE = 2.0
_WALL_HEIGHT = 0.3
_EMISSIVITY = 0.9


@dataclass(frozen=True)
class Plausibility:
    """`section` is None, and the rest empty, where no material or fluid gives anything to compare with."""

    section: Section | None
    warnings: tuple[Notice, ...]
    as_json: Mapping[str, Mapping[str, object]]


@dataclass(frozen=True)
class Expectation:
    """The expected h of a case, and in words how it was reached."""

    h: convection.ExpectedH
    basis: str


def expected_h(case: Case, values: Values) -> Expectation:
    """Return the h to expect in the case's fluid, with the surface halfway from initial to ambient."""
    if case.exposure is None or not {"initial", "ambient"} <= values.keys():
        raise InputError("h cannot be expected yet: give --fluid, --initial and --ambient.")
    shape, size = _convecting_shape(case, values)
    fluid, speed, emissivity = case.exposure.fluid, case.exposure.speed, case.exposure.emissivity
    if emissivity is None:
        emissivity = case.substance.emissivity if case.substance else _EMISSIVITY
    surface = (values["initial"] + values["ambient"]) / 2
    h = convection.expected_h(shape, size, surface, values["ambient"], fluid, speed, emissivity)
    basis = (
        f"{h.correlation}, {number(size * 1000, 3)} mm across, at {surface:.0f} °C in "
        + (f"{fluid} at {number(speed, 3)} m/s" if speed else f"still {fluid}")
        + (f", with emissivity {emissivity:g}" if fluid == "air" else "")
    )
    return Expectation(h, basis)


def plausibility(case: Case, values: Values, system: str = "si") -> Plausibility:
    """Compare the values that were found, and not given, with what the material and the fluid suggest.

    `values` holds sizes, `initial` and `ambient`, and only those of h, k and α that were determined.
    """
    references = dict(_material_references(case, values))
    notes, warnings = [], []
    if case.substance and references:
        notes.append(f"Properties of {case.substance.name}: {SOURCES[case.substance.source]}")
    extras: dict[str, object] = {}
    if case.exposure and "h" in values:
        try:
            expected = expected_h(case, values)
        except InputError as error:
            warnings.append(Notice("no-expected-h", str(error)))
        else:
            references["h"], extras, note = _h_reference(case, values["h"], expected, system)
            notes.append(note)
            warnings += expected.h.warnings
    rows, content = [], {}
    for name, reference in references.items():
        ratio, shown = (
            values[name] / reference,
            [quantity(each, term(name).unit, system, 3) for each in (values[name], reference)],
        )
        rows.append([term(name).label, *shown, f"{ratio:.2f}"])
        content[name] = {
            "value": values[name],
            "expected": reference,
            "ratio": ratio,
            **(extras if name == "h" else {}),
        }
        if not 1 / _TOLERANCE <= ratio <= _TOLERANCE:
            warnings.append(_implausible(case, name, ratio, shown[1]))
    blocks: list[Block] = [Table(["", "Found", "Expected", "Ratio"], rows), *notes]
    return Plausibility(Section("Is it plausible?", blocks, True) if rows else None, tuple(warnings), content)


def _material_references(case: Case, values: Values) -> Iterator[tuple[str, float]]:
    for name in ("k", "alpha"):
        if case.substance and name in values and name not in case.given:
            reference = getattr(case.substance, name)
            # A value that was taken from the material says nothing about it.
            if not math.isclose(values[name], reference, rel_tol=1e-9):
                yield name, reference


def _h_reference(
    case: Case, h: float, expected: Expectation, system: str
) -> tuple[float, dict[str, object], str]:
    """Return the h to compare with, the split of the h that was found, and a sentence on both."""
    radiation = expected.h.radiation
    # A model that radiates has already taken radiation out of h.
    apart = "emissivity" in case.given
    by_convection = h if apart else h - radiation
    split = {
        "convection": by_convection,
        "radiation": radiation,
        "expected_convection": expected.h.convection,
    }
    shown = {name: quantity(value, term("h").unit, system, 3) for name, value in split.items()}
    note = f"The expected h is from {expected.basis}."
    if apart:
        note += f" Both are convection alone; radiation adds about {shown['radiation']}."
    elif by_convection <= 0:
        note += f" Radiation alone should give {shown['radiation']}, more than was found: check --emissivity."
    elif radiation:
        note += (
            f" Radiation accounts for {shown['radiation']}, which leaves {shown['convection']} "
            f"for convection, against {shown['expected_convection']} expected."
        )
    return expected.h.convection if apart else expected.h.total, {**split, "basis": expected.basis}, note


def _implausible(case: Case, name: str, ratio: float, reference: str) -> Notice:
    if name != "h":
        whose = f"of {case.substance.name}" if case.substance else ""
        remedy = "Check the size, where the probes really are, their lag, and the material."
    elif ratio > 1:
        whose, remedy = (
            "expected",
            "Look for a draught or stirring (--speed), boiling, evaporation or heat through a support.",
        )
    else:
        whose, remedy = (
            "expected",
            "Look for a wrapping or container, a slow probe (--lag), or a wrong size or density.",
        )
    message = f"{term(name).label} is {ratio:.2g} times the {reference} {whose}. {remedy}"
    return Notice("implausible-h" if name == "h" else "implausible-property", message)


def _convecting_shape(case: Case, values: Values) -> tuple[str, float]:
    """Return the shape and size in the correlations that are most like the body."""
    if not case.body.axes:
        if "area" not in values:
            raise InputError(
                "The h to expect depends on the body's size: give --shape and its size, or --area."
            )
        return "sphere", math.sqrt(values["area"] / math.pi)
    sizes = {**case.sizes(), **values}
    first = case.body.axes[0]
    if first.shape in ("cylinder", "sphere"):
        return first.shape, sizes[first.size]
    sides = [sizes[axis.size] for axis in case.body.axes if axis.bounded]
    if len(sides) > 1:
        return "wall", math.prod(sides) ** (1 / len(sides))
    return "wall", math.sqrt(sizes["area"] / first.faces) if "area" in sizes else _WALL_HEIGHT
