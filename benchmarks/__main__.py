"""python -m benchmarks [PART...] prints the table in docs/speed.md: each row beside its baseline."""

import sys
from importlib import import_module

PARTS = ("series", "stack", "commands", "reading", "recording", "workbench")


def main(parts: list[str]) -> None:
    if unknown := set(parts) - set(PARTS):
        sys.exit(f"There is no benchmark {min(unknown)!r}: choose from {', '.join(PARTS)}.")
    print("| Work | thermodaq | Baseline | Ratio |\n|---|--:|--:|--:|")
    for part in parts or PARTS:
        for work, unit, ours, baseline in import_module(f"benchmarks.{part}").measure():
            shown = " | ".join(f"{float(f'{each:.3g}'):,g} {unit}" for each in (ours, baseline))
            print(f"| {work} | {shown} | {ours / baseline:.3g} |", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
