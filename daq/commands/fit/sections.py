"""The parts that the reports of `fit` and `compare` share."""

from collections.abc import Iterator, Mapping, Sequence

from daq.commands.fit import tables
from daq.commands.fit.figures import profile_figure
from daq.commands.fit.overlay import Overlay
from daq.commands.fit.sketch import sketch_figure
from daq.report.digits import quantity
from daq.report.document import Section
from daq.report.plots import shortened
from daq.report.provenance import closing
from daq.results.body import body_figure
from daq.results.estimate import model_section
from daq.results.left_out import tallies
from fitting.arrays import Values
from fitting.methods.transient.setup import Setup
from fitting.quantity import Quantity, values_of


def difference(kelvin: float, system: str) -> str:
    return quantity(round(kelvin, 6), "K", system, digits=2)


def subtitle(overlay: Overlay, title: str, rms: float | None) -> str:
    count = sum(int(overlay.used(index).sum()) for index in range(len(overlay.inputs.probes)))
    body = overlay.inputs.case.body
    parts = [
        f"Model: {title}" + (f", {body.name}" if body.axes else ""),
        f"{count:,} reading{'s' * (count > 1)} of {', '.join(probe.name for probe in overlay.inputs.probes)}",
        *tallies(overlay.inputs.probes),
        *([] if rms is None else [f"RMS residual {difference(rms, overlay.inputs.system)}"]),
    ]
    return " · ".join(parts)


def body_sections(
    overlay: Overlay, values: Values, setup: Setup | None = None, note: str = ""
) -> Iterator[Section]:
    if setup:
        yield from model_section(setup.model.equation, setup.model.holds)
        if not setup.model.shaped:
            return
    inputs = overlay.inputs
    stated = {**values, **inputs.case.sizes(), **values_of(inputs.lengths)}
    stated |= {name: values[name] for name in (setup.guesses if setup else ())}
    if len(inputs.case.body.axes) == 1:
        places = {shortened(each.name): each.position for each in inputs.probes}
        sketch = body_figure(inputs.case, stated, places, inputs.system)
    else:
        sketch = sketch_figure(inputs, stated, inputs.system)
    if setup and setup.conducts and overlay.drawn[1] > values["start"]:
        yield Section("Inside the body", [sketch, profile_figure(overlay, setup, values, note)])
    else:
        yield Section("The body", [sketch])


def closing_sections(
    overlay: Overlay, command: str, given: Mapping[str, Quantity], assumptions: Sequence[str]
) -> Iterator[Section]:
    run = overlay.inputs.run
    yield Section(
        "Inputs",
        [
            tables.probes_table(overlay),
            *([tables.given_table(given, overlay.inputs.system)] if given else []),
        ],
    )
    if (events := tables.events_table(overlay)).rows:
        yield Section("During the run", [events])
    yield from closing(command, run, overlay.inputs.flags, assumptions)
