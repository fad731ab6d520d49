"""The channels of one device, named once for all its kinds of line."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import count

from drivers.messages import Note

Who = tuple[str, ...]  # all that a line says of which probe it is from
Rank = tuple[int, int]  # of one of several ways in which a probe's reading is printed; the lowest is best
NO_ONE = "none"


class TooManyChannelsError(Exception):
    pass


class Channels:
    def __init__(self, most: int) -> None:
        self.most = most
        self.units: dict[str, str] = {}  # every channel's, with temperatures as C
        self.assumed: dict[str, str] = {}  # the scale of those whose lines name none
        self.owners: dict[str, Who] = {}
        self.first_probe = ""  # the one whose channels have plain names, or NO_ONE
        self.repeated: set[str] = set()  # printed in more than one way
        self.outranked: list[str] = []  # whose reading in hand is about to be bettered
        self.notes: list[Note] = []  # not yet passed on
        self._names: defaultdict[tuple[str, Who], list[str]] = defaultdict(list)
        self._ranks: defaultdict[str, set[Rank]] = defaultdict(set)
        self._covered: set[tuple[str, Rank]] = set()
        self._said: set[str] = set()

    def known(self, stem: str, who: Who, unit: str | None) -> str | None:
        """Return the channel that has this label and probe already, in this unit if one is given."""
        names = self._names.get((stem, who), ())
        return next((name for name in names if unit in (None, self.units[name])), None)

    def add(self, stem: str, who: Who, unit: str, wishes: Sequence[str]) -> str:
        """Make a channel, with the first of these names that is free."""
        if len(self.units) >= self.most:
            raise TooManyChannelsError
        numbered = (f"{wishes[-1]} {number}" for number in count(2))
        name = next(name for names in (wishes, numbered) for name in names if name not in self.units)
        self._names[stem, who].append(name)
        self.units[name], self.owners[name] = unit, who
        return name

    def disown(self, who: Who) -> None:
        """Let lines that name no probe carry on in the channels of what was taken for one."""
        for stem, _ in [key for key in self._names if key[1] == who]:
            self._names[stem, ()] += self._names[stem, who]

    def comes_as(self, name: str, rank: Rank, as_well: bool) -> None:
        """Note a way of printing a reading, which comes `as_well` as any earlier way, or instead of it."""
        ranks = self._ranks[name]
        if ranks and rank not in ranks:
            self.repeated.add(name)
            if as_well and rank > min(ranks):
                self._covered.add((name, rank))
            elif as_well:
                self.outranked.append(name)
        ranks.add(rank)

    def is_news(self, name: str, rank: Rank) -> bool:
        """Return False for a reading that repeats a better one. A device may also change its scale for good."""
        self._covered.update((name, other) for other in self._ranks[name] if other > rank)
        news = (name, rank) not in self._covered
        self._covered.discard((name, rank))
        return news

    def say(self, text: str, kind: str = "warning") -> None:
        """Tell the user of an assumption, once."""
        if text not in self._said and len(self._said) < self.most:
            self._said.add(text)
            self.notes.append(Note(text, kind))
