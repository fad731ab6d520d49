"""python -m benchmarks.rigs [--runs N] [--scale S...] [EXPERIMENT...] gives the figures in docs/calibration.md."""

import argparse
from concurrent.futures import ProcessPoolExecutor
from functools import partial

from benchmarks.rigs import flux, transients, waves
from benchmarks.rigs.study import attempt, scores

EXPERIMENTS = {**transients.EXPERIMENTS, **waves.EXPERIMENTS, **flux.EXPERIMENTS}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("experiments", nargs="*", default=list(EXPERIMENTS))
    parser.add_argument("--runs", type=int, default=200)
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
                    shares = (each.overall, each.width, each.error, each.interval, warned)
                    cells = [f"{scale:g} × typical", name, key, *(f"{100 * share:.1f} %" for share in shares)]
                    print(f"| {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
