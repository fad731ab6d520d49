"""Channels told apart by their names, and found by what a user calls them."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from daq.files.entries import Channel
from drivers.conventions.words import OTHER_QUANTITY, PLACE


def named_apart(channels: Sequence[Channel]) -> list[Channel]:
    taken = {channel.name for channel in channels}
    seen: Counter[str] = Counter()
    named = []
    for channel in channels:
        name = channel.name
        seen[channel.name] += 1
        while seen[channel.name] > 1 and (name := f"{channel.name} {seen[channel.name]}") in taken:
            seen[channel.name] += 1
        taken.add(name)
        named.append(replace(channel, name=name))
    return named


def channels_called(channels: Sequence[Channel], column: str | int) -> list[Channel]:
    wanted = str(column).strip()
    bare = wanted.rpartition("(")[0].strip() if wanted.endswith(")") else wanted
    for found in (
        [c for c in channels if c.name == wanted and not isinstance(column, int)],
        [c for c in channels if str(c.column) == wanted],
        [c for c in channels if c.name.casefold() in (wanted.casefold(), bare.casefold())],
    ):
        if found:
            return found
    found = [c for c in channels if _also_called(c, wanted.casefold())]
    return found if len(found) == 1 else []


def _also_called(channel: Channel, wanted: str) -> bool:
    """Tell whether two names differ only by a scale, or by words that a log's lines add to a probe's name."""
    name = channel.name.casefold()
    if wanted == f"column {channel.column}":
        return True
    short, long = sorted((name, wanted), key=len)
    rest = long.removeprefix(short) if long.startswith(short) else long.removesuffix(short)
    if not short or rest == long or not (rest[:1] in " _" if long.startswith(short) else rest[-1] in " /"):
        return False
    return short == wanted or not (
        re.search(r"\d", rest) or PLACE(rest) or OTHER_QUANTITY(rest.replace("state", ""))
    )
