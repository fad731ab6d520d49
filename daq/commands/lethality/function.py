"""`lethality`: the F or P value of a measured history."""

import math
from collections.abc import Sequence
from dataclasses import replace

from daq.case.lethality import CAVEAT, LETHALITY
from daq.case.probes import Probe, accuracy_of, find_probes, named_ambients
from daq.case.request import read_request
from daq.commands.fit.options import FIT_OPTIONS
from daq.commands.lethality.options import MEASURED_LETHALITY
from daq.commands.lethality.result import LethalityEstimate
from daq.files.run import Run, Source, counted_from, whole
from daq.files.window import UNIX_TIMES
from daq.keywords import takes
from daq.options import flag_of, is_ideal, only
from daq.report.scales import duration
from daq.results import left_out as not_measured
from daq.results.estimate import Estimate
from drivers.messages import is_cold_junction
from fitting.methods.lethality import Heating
from fitting.models.bodies import SHAPELESS
from fitting.models.case import Case
from fitting.notices import InputError, Notice


@takes(MEASURED_LETHALITY)
def lethality(source: Source, /, **options: object) -> Estimate:
    """Find the F or P value, and with `d_value` the log reductions, in a file, a `Run` or a pandas table.

    `lethality` is that of the least lethal probe. Of several, each has its own too, as `lethality:NAME`.
    """
    request = read_request(source, options, MEASURED_LETHALITY, FIT_OPTIONS)
    given = only(request.options, LETHALITY)
    if missing := [flag_of(name) for name in ("z_value", "reference_temperature") if name not in given]:
        raise InputError(
            f"Lethality depends on the organism: give {' and '.join(missing)}, "
            "as in --z-value 10K --reference-temperature 121.1 for F0."
        )
    run = request.read()
    if run.time.size and run.time[0] > UNIX_TIMES:
        run = counted_from(run, whole(run).time[0])
    probes, assumed, unread = _probes(run, request.options.get("probes", ()))
    heatings = sorted(
        (Heating(each.series, each.spikes, run.time, given) for each in probes),
        key=lambda each: each.so_far()[-1],
    )
    found = {
        (name := each.series.name): each.parameters(
            None if is_ideal(request.options) else accuracy_of(run, name)
        )
        for each in heatings
    }
    parameters = dict(found[heatings[0].series.name])
    if any(math.isinf(each.value) for each in parameters.values()):
        raise InputError(
            "The lethality is too large to mean anything: check --z-value, --d-value, --reference-temperature "
            "and the readings' --unit."
        )
    if heatings[1:]:
        parameters |= {f"{key}:{name}": each for name, own in found.items() for key, each in own.items()}
    longest = duration(max(each.longest_bridge for each in heatings))
    assumed.append(f"The temperature runs straight between readings, over at most {longest}.")
    if exact := [
        flag_of(name) for name in ("z_value", "d_value") if name in given and not given[name].stated
    ]:
        assumed.append(
            f"No uncertainty is allowed for {' or '.join(exact)}, though strains and foods differ. "
            "Add one like +-10%."
        )
    # A retort is held at one temperature on purpose, so only a limit that silences the noise is reported.
    sure = [
        replace(each, limits=tuple(at for at in each.limits if at.silent and at.upper)) for each in probes
    ]
    clipped = not_measured.pinned(
        sure, request.system, "They count as read, so the true lethality is higher."
    )
    return LethalityEstimate(
        model="log-linear",
        parameters=parameters,
        warnings=(
            *run.warnings,
            *unread,
            *clipped,
            *(said for each in heatings for said in each.notices()),
            CAVEAT,
        ),
        assumptions=tuple(assumed),
        _heatings=heatings,
        _run=run,
        _request=request,
    )


def _probes(run: Run, typed: Sequence[str]) -> tuple[Sequence[Probe], list[str], list[Notice]]:
    """Return the probes, what was assumed, and which gave nothing. Any column may be the coldest place."""
    columns = [each for each in run.channels if each.is_temperature and not is_cold_junction(each.name)]
    around = [each.name for each in named_ambients(run)]
    usable = [each.name for each in columns if each.count > 1]
    chosen = typed or [name for name in usable if name not in around] or usable
    probes, assumed = find_probes(run, Case(SHAPELESS, {}), chosen, ())
    if typed:
        return probes, assumed, []
    if left_out := [name for name in usable if name not in chosen]:
        assumed.append(f"Left out as the surroundings: {', '.join(left_out)}. Choose with --probe.")
    message = "{} has no history, and may have been the coldest place: check the probe."
    unread = [Notice("gap", message.format(each.name)) for each in columns if each.name not in usable]
    return probes, assumed, unread
