"""Times, places and the numbers of a state, in words."""

from collections.abc import Mapping
from dataclasses import replace

from daq.case.forward import Setup
from daq.report.digits import in_system, number, parameter_answer, quantity, unit_label
from daq.report.document import Answer, Bullets, Section, Table
from daq.report.plots import time_axis
from fitting.arrays import Values
from fitting.glossary import term
from fitting.parameter import Parameter

_PLACES = {"center": "centre", "centre": "centre", "back": "insulated face", "end": "middle of an end"}


def duration(seconds: float) -> str:
    """Return a time in the unit that suits it.

    >>> duration(861.47), duration(3600), duration(43871)
    ('14.36 min', '60 min', '12.19 h')
    """
    axis = time_axis(seconds)
    return f"{number(axis(seconds))} {axis.unit}"


def subject(setup: Setup, place: str) -> str:
    """Return what has the temperature at a position as it was typed: "the centre", "the point at 5mm"."""
    word = place.strip().casefold()
    if setup.stepwise.name == "lumped":
        return "the body"
    if word in (*_PLACES, "surface", "mean", "corner"):
        return f"the {_PLACES.get(word, word)}"
    return f"the point at {place}"


def subtitle(setup: Setup) -> str:
    stages = f", in {len(setup.case.stages) + 1} stages" if setup.case.stages else ""
    return f"{setup.case.body.name.capitalize()}, {setup.model.name} model{stages}"


def heading(label: str, unit: str, system: str) -> str:
    shown = unit_label(in_system(0.0, unit, system)[1])
    return f"{label} ({shown})" if shown else label


def answers(parameters: Mapping[str, Parameter], system: str, length: str = "") -> list[Answer]:
    """Return headlines. `length` is what Bi and Fo are taken on."""
    return [_answer(name, parameter, system, length) for name, parameter in parameters.items()]


def input_sections(setup: Setup, values: Values, assumptions: tuple[str, ...]) -> list[Section]:
    rows = []
    for name in dict.fromkeys([*setup.case.given, *(each for each in ("h", "k", "alpha") if each in values)]):
        given, unit = setup.case.given.get(name), term(name).unit
        spread = ""
        if given and given.uncertainty:
            spread = quantity(given.uncertainty, "K" if unit == "C" else unit, setup.system, 2)
        rows.append([term(name).label, quantity(values[name], unit, setup.system), spread])
    assumed = [Section("Assumed", [Bullets(assumptions)], in_terminal=True)] if assumptions else []
    return [*assumed, Section("Values used", [Table(["", "Value", "Standard uncertainty"], rows)])]


def _answer(name: str, parameter: Parameter, system: str, length: str) -> Answer:
    label, note = term(name).label, ""
    if name == "heat":
        label = "heat given up" if parameter.value < 0 else "heat gained"
        if parameter.value < 0:
            interval = parameter.interval and (-parameter.interval[1], -parameter.interval[0])
            parameter = replace(parameter, value=-parameter.value, interval=interval)
    elif name in ("biot", "fourier") and length:
        note = f"on {length}"
    elif parameter.unit == "s" and time_axis(parameter.value).seconds > 1:
        note = duration(parameter.value)
    elif parameter.unit == "C":
        # A temperature found to be 0 °C is not 2e-14 °C.
        parameter = replace(parameter, value=round(parameter.value, 6))
    answer = parameter_answer(name, parameter, system)
    detail = answer.detail.replace("to inf", "or more")
    return Answer(label, answer.value, "; ".join(filter(None, [note, detail])))


def biot_length(setup: Setup) -> str:
    """Return the length on which the model takes its Biot and Fourier numbers."""
    if setup.stepwise.name == "lumped":
        return "V/A"
    axis = setup.case.body.axes[0]
    if axis.shape != "wall":
        return "the radius"
    length = "the thickness" if axis.size == "thickness" else "the first side"
    return length if axis.faces == 1 else f"half {length}"
