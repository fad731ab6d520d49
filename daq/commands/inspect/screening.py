"""The temperatures in a file that a fit would not take for measurements."""

from daq.case.probes import is_measured, temperatures
from daq.files.run import Run
from daq.results import left_out
from fitting.notices import Notice
from fitting.signals.pinned import NOWHERE


def not_measured(run: Run) -> list[Notice]:
    probes = [
        temperatures(run, each, NOWHERE)
        for each in run.channels
        if each.is_temperature and each.count and is_measured(each.name)
    ]
    fate = "A fit leaves them out."
    return [*left_out.pinned(probes, "si", fate), *left_out.held(probes, fate)]
