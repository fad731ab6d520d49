"""Is my number plausible? Measured values beside the material's, and h beside the expected one."""

from collections.abc import Mapping
from dataclasses import dataclass

from daq.report.digits import quantity
from daq.report.document import Block, Section, Table
from fitting.arrays import Values
from fitting.glossary import term
from fitting.materials import SOURCES
from fitting.methods.expectation import expected_h, typical_h, typical_properties
from fitting.models.case import Case
from fitting.notices import InputError, Notice, number


@dataclass(frozen=True)
class Plausibility:
    """`section` is None, and the rest empty, where no material or fluid gives anything to compare with."""

    section: Section | None
    warnings: tuple[Notice, ...]
    as_json: Mapping[str, Mapping[str, object]]


def plausibility(case: Case, values: Values, system: str = "si") -> Plausibility:
    """Compare the values that were found, and not given, with what the material and the fluid suggest.

    `values` holds sizes, `initial` and `ambient`, and only those of h, k and α that were determined.
    """
    found, notes, warnings, basis = typical_properties(case, values), [], [], {}
    if case.substance and found:
        notes.append(f"Properties of {case.substance.name}: {SOURCES[case.substance.source]}")
    if case.exposure and "h" in values:
        try:
            expected = expected_h(case, values)
        except InputError as error:
            warnings.append(Notice("no-expected-h", str(error)))
        else:
            found["h"], basis["h"] = typical_h(case, values["h"], expected.h), {"basis": expected.basis}
            notes.append(
                f"The expected h is from {expected.basis}.{_radiation(case, found['h'].split, system)}"
            )
            warnings += expected.h.warnings
    rows, content = [], {}
    for name, each in found.items():
        shown = [quantity(value, term(name).unit, system, 3) for value in (each.value, each.expected)]
        rows.append([term(name).label, *shown, f"{each.ratio:.2f}"])
        content[name] = dict(
            value=each.value, expected=each.expected, ratio=each.ratio, **each.split, **basis.get(name, {})
        )
        if not each.plausible:
            warnings.append(_implausible(case, name, each.ratio, shown[1]))
    blocks: list[Block] = [Table(["", "Found", "Expected", "Ratio"], rows), *notes]
    return Plausibility(Section("Is it plausible?", blocks, True) if rows else None, tuple(warnings), content)


def _radiation(case: Case, split: Values, system: str) -> str:
    shown = {name: quantity(value, term("h").unit, system, 3) for name, value in split.items()}
    if "emissivity" in case.given:
        return f" Both are convection alone; radiation adds about {shown['radiation']}."
    if split["convection"] <= 0:
        return f" Radiation alone should give {shown['radiation']}, more than was found: check --emissivity."
    return (
        f" Radiation accounts for {shown['radiation']}, which leaves {shown['convection']} "
        f"for convection, against {shown['expected_convection']} expected."
    ) * bool(split["radiation"])


def _implausible(case: Case, name: str, ratio: float, reference: str) -> Notice:
    found = f"{term(name).label} is {number(ratio, 2)} times the {reference}"
    if case.substance and name != "h":
        remedy = "Check the size, where the probes really are, their lag, and the material."
        return Notice("implausible-property", f"{found} of {case.substance.name}. {remedy}")
    high = "a draught or stirring (--speed), boiling, evaporation or heat through a support"
    low = "a wrapping or container, a slow probe (--lag), or a wrong size or density"
    return Notice("implausible-h", f"{found} expected. Look for {high if ratio > 1 else low}.")
