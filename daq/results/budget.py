"""Where an answer's uncertainty comes from, and what would shrink it."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from daq.options import flag_of
from daq.report.digits import parameter_answer
from daq.report.document import Bullets, Section, Table
from fitting.engine.intervals import MODEL, NOISE, ROUNDING, SCATTER
from fitting.glossary import term
from fitting.parameter import Parameter

LIMITS = "What limits it"

_SHOWN_SHARE = 0.02
_MOST_SOURCES, _MOST_REMEDIES = 6, 3
_WORTH_MENDING = 0.1
_LABELS = {
    NOISE: "noise in the readings",
    ROUNDING: "rounding of the readings",
    SCATTER: "scatter between repeats",
    MODEL: "the model's own error",
}
_CALIBRATE = "calibrate the probes in ice and boiling water, with `thermodaq calibrate`"
_LOG_THE_BATH = (
    "log the surroundings for --ambient-column, or hold them steady and say so, like --ambient 90+-0.1"
)
_REMEDIES = {
    NOISE: "take more readings, or quieter ones",
    ROUNDING: "use a finer converter",
    SCATTER: "repeat it more often, in the same way each time",
    MODEL: "record nearer to the moment or the conditions that you ask about",
    "diameter": "measure the diameter with calipers, and give it like --diameter 22mm+-0.1mm",
    "thickness": "measure the thickness with calipers, and give it like --thickness 20mm+-0.1mm",
    "size": "measure the sides with calipers, and give each like 40mm+-0.1mm",
    "density": "measure the density, and give it like --density 980+-1%",
    "mass": "weigh the body, and give it like --mass 370g+-1g",
    "specific_heat": "measure the specific heat in a calorimeter, and give it like --specific-heat 3900+-1%",
    **dict.fromkeys(("ambient", "bath_drift", "bath_bend"), _LOG_THE_BATH),
    "initial": "start recording before the change, and leave out --initial",
    **dict.fromkeys(("offset", "probe_gain", "bath_offset", "bath_gain"), _CALIBRATE),
    "lag_factor": "use like probes, measure their lag with `thermodaq sensor`, and give it like --lag 1.5s+-0.1s",
    "smoothing": "put a probe nearer the surface, and give --start if the flux began suddenly",
    **dict.fromkeys(
        ("reach", "surface_reach"),
        "read the temperature with a calibrated probe, and give it like --reach 41+-0.1",
    ),
    "gap": "record without a break",
    **dict.fromkeys(("input_gain", "input_offset"), "calibrate the instrument that logged the input"),
    "surface_loss": "record well past the peak, and give --measure h",
    "film": "use a probe at the surface, in place of the one in the bath",
    "k_change": "use a smaller step in temperature",
    **dict.fromkeys(
        ("depth", "distance", "off_centre"),
        "cut the body open to measure where the probe was, and give it like depth:1mm+-0.1mm",
    ),
}


def budgets(parameters: Mapping[str, Parameter]) -> dict[str, Mapping[str, float]]:
    """Return the JSON's `budget`."""
    return {name: each.budget for name, each in parameters.items()}


def _label(source: str) -> str:
    return _LABELS.get(source) or term(source).label


def budget_sections(parameters: Mapping[str, Parameter], names: Iterable[str], system: str) -> list[Section]:
    """Return the largest sources of these parameters' uncertainty, and what to do about them."""
    shown = {name: parameters[name] for name in names if name in parameters and parameters[name].budget}
    return limiting(budgets(shown), _narrower(shown, system))


def limiting(
    shown: Mapping[str, Mapping[str, float]], caption: str = "", remedies: bool = True
) -> list[Section]:
    largest: dict[str, float] = {}
    for budget in shown.values():
        largest |= {source: max(share, largest.get(source, 0.0)) for source, share in budget.items()}
    ranked = sorted(largest, key=lambda source: -largest[source])
    if not (listed := [source for source in ranked[:_MOST_SOURCES] if largest[source] >= _SHOWN_SHARE]):
        return []
    shares = [(_label(source), [each.get(source, 0.0) for each in shown.values()]) for source in listed]
    rest = [1 - sum(each.get(source, 0.0) for source in listed) for each in shown.values()]
    shares += [("all the rest", rest)] if max(rest) >= 0.005 else []
    table = Table(
        ["Share of the variance", *(term(name).label for name in shown)],
        [[label, *map(_percent, row)] for label, row in shares],
        caption,
        [row for _, row in shares],
    )
    advice = dict.fromkeys(_remedy(source) for source in listed if largest[source] >= _WORTH_MENDING)
    items = [f"{text[0].upper()}{text[1:]}." for text in advice][:_MOST_REMEDIES] if remedies else []
    return [Section(LIMITS, [table, *([Bullets(items)] if items else [])], in_terminal=True)]


def _percent(share: float) -> str:
    return f"{100 * share:z.0f} %"


def _remedy(source: str) -> str:
    name = source.partition(":")[0]
    if name in _REMEDIES:
        return _REMEDIES[name]
    given = f", and give {flag_of(name)} with its uncertainty" if term(name).help else ""
    return f"find {'the ' * (len(term(name).label) > 2)}{term(name).label} more closely{given}"


def _narrower(parameters: Mapping[str, Parameter], system: str) -> str:
    """Say what each would be on an ideal rig, where that differs."""
    parts = []
    for name, each in parameters.items():
        if each.overall != each.interval:
            answer = parameter_answer(name, replace(each, overall=None), system)
            value, _, unit = answer.value.partition(" ")
            ends, word, side = (answer.detail.removeprefix("95 %: ") or value).partition(" or ")
            parts.append(f"{answer.label} {ends} {unit}".strip() + word + side)
    return f"Without a typical rig's errors: {'; '.join(parts)}." if parts else ""
