"""Signs that one column holds the readings of more than one probe."""

from collections.abc import Hashable, Sequence
from itertools import pairwise

JUMP = 2.0  # degrees between one line and the next
MOST_TURNS = 8
ROUNDS = 3
COLUMNS_MOVED = (
    "Rows went from {} values to {}, and nothing says which probe is which, so the later ones have channels of "
    "their own. Print nan for a probe that does not answer, or label each value."
)


def take_turns(numbers: Sequence[float]) -> bool:
    """Tell whether numbers count round and round from 0 or 1, as those of probes do.

    >>> take_turns([2, 3, 1, 2, 3]), take_turns([1, 2, 3, 4]), take_turns([20, 21, 20, 21])
    (True, False, False)
    """
    low, high = min(numbers, default=0), max(numbers, default=0)
    if low not in (0, 1) or low == high or len(numbers) < len(set(numbers)) + 2:
        return False
    return sum(b == (low if a == high else a + 1) for a, b in pairwise(numbers)) > 0.75 * (len(numbers) - 1)


def sorts_readings(labels: Sequence[Hashable], readings: Sequence[float]) -> bool:
    """Tell whether each reading follows on from the last with its label, and not from the one before it."""
    last: dict[Hashable, float] = {}
    own, any_label = [], []
    for before, label, reading in zip([*readings[:1], *readings], labels, readings, strict=False):
        if label in last:
            own.append(abs(reading - last[label]))
            any_label.append(abs(reading - before))
        last[label] = reading
    return len(own) > 1 and sum(any_label) > max(4 * sum(own), JUMP * len(own) / 2)


def probes_in_turn(readings: Sequence[float]) -> int:
    """Return how many probes these readings seem to come from, one after another.

    >>> probes_in_turn([80, 21, 79, 21, 78, 22]), probes_in_turn([80, 60, 45, 35, 30, 27])
    (2, 1)
    """
    spread = max(readings, default=0) - min(readings, default=0)
    # A wave comes round too, but by smaller steps.
    if max((abs(b - a) for a, b in pairwise(readings)), default=0) <= 0.72 * spread:
        return 1
    drifts = {
        count: max(abs(later - first) for first, later in zip(readings, readings[count:], strict=False))
        for count in range(2, min(MOST_TURNS, len(readings) // ROUNDS) + 1)
    }
    for count, drift in drifts.items():
        rounds = [readings[start : start + count] for start in range(len(readings) - count + 1)]
        if min(max(each) - min(each) for each in rounds) > max(4 * drift, JUMP):
            return next(fewer for fewer in drifts if count % fewer == 0 and drifts[fewer] <= drift)
    return 1


def in_turn_warning(name: str, count: int) -> str:
    return (
        f"{name} jumps to and fro, as if {count} probes took turns, but nothing tells them apart, so they were "
        f"kept as one. If they are {count}, give --set probes={count}."
    )


def have_moved(before: Sequence[float], after: Sequence[float]) -> bool:
    """Tell whether, as a row's length changed, a reading took the place of another probe's.

    >>> have_moved([76, 21, 44], [22, 43]), have_moved([76, 21, 44], [75, 22])
    (True, False)
    """
    return any(
        any(abs(new - other) < abs(new - old) / 2 for other in before)
        or any(abs(old - other) < abs(old - new) / 2 for other in after)
        for old, new in zip(before, after, strict=False)
        if abs(new - old) > JUMP / 4
    )
