"""The temperatures in a file that a fit would not take for measurements."""

from daq.case.probes import is_measured, signal
from daq.files.run import Run
from daq.results import left_out
from fitting.notices import Notice


def not_measured(run: Run) -> list[Notice]:
    probes = [signal(run, each) for each in run.channels if each.is_temperature and is_measured(each.name)]
    return left_out.notices(probes, "si", "A fit leaves them out.")
