"""python -m benchmarks.rigs [--runs N] [--scale S...] [EXPERIMENT...] prints the table in docs/calibration.md."""

import argparse
from concurrent.futures import ProcessPoolExecutor
from functools import partial

from benchmarks.rigs import flux, transients
from benchmarks.rigs.study import attempt, scores

EXPERIMENTS = {**transients.EXPERIMENTS, **flux.EXPERIMENTS}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("experiments", nargs="*", default=list(EXPERIMENTS))
    parser.add_argument("--runs", type=int, default=400)
    parser.add_argument(
        "--scale", nargs="+", type=float, default=[1, 2], help="times the typical imperfections"
    )
    parser.add_argument("--first-seed", type=int, default=0)
    parser.add_argument("--jobs", type=int)
    arguments = parser.parse_args()
    seeds = range(arguments.first_seed, arguments.first_seed + arguments.runs)
    print(
        "| Imperfections | Experiment | Value | `overall` holds | Half-width | Error | `interval` holds | Warned |"
    )
    print("|---|---|---|--:|--:|--:|--:|--:|")
    with ProcessPoolExecutor(arguments.jobs) as pool:
        for scale in arguments.scale:
            for name in arguments.experiments:
                trials = list(pool.map(partial(attempt, name, EXPERIMENTS[name], scale), seeds))
                warned = sum(each.warned for each in trials) / len(trials)
                for key, each in scores(trials).items():
                    print(
                        f"| {scale:g} × typical | {name} | {key} | {100 * each.overall:.1f} % | {100 * each.width:.1f} % "
                        f"| {100 * each.error:.1f} % | {100 * each.interval:.0f} % | {100 * warned:.0f} % |",
                        flush=True,
                    )


if __name__ == "__main__":
    main()
