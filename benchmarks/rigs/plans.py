"""python -m benchmarks.rigs.plans prints the widths that `plan` expects of the study's experiments."""

import math

import daq
from benchmarks.rigs.transients import BENCHES, typed


def planned(name: str) -> dict[str, float]:
    bench, given = BENCHES[name], dict(typed(name))
    if probes := given.pop("probes", None):
        given |= {"k": bench.k, "at": [each.partition("@")[2] for each in probes]}
    found = daq.plan(
        h=bench.h,
        initial=bench.initial,
        duration=bench.duration - bench.lead_in,
        interval=bench.interval,
        noise=math.hypot(bench.noise, bench.step / math.sqrt(12)),
        **given,
    )
    return found.as_dict()["widths"]


if __name__ == "__main__":
    for experiment in ("hotdog", "apple", "soda"):
        print(experiment, *(f"{name} {100 * width:.1f} %" for name, width in planned(experiment).items()))
