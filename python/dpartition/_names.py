"""Finds the places of the caller's own objects, be they items or groups."""

from collections.abc import Sequence
from functools import cached_property
from numbers import Integral
from typing import Any

from ._arguments import is_collection, is_missing, listed
from ._frames import Edge
from ._native import places_of_values


class Names:
    """``index`` is that of the series that the things came in. Those of a set have no order that
    the caller could know."""

    def __init__(
        self, things: Sequence[Any], kind: str, index: Edge | None = None, has_order: bool = True
    ) -> None:
        self.things, self.index, self.has_order = things, index, has_order
        self._kind = kind

    def __reduce__(self) -> tuple[Any, ...]:
        return Names, (self.things, self._kind, self.index, self.has_order)

    def require_order(self) -> None:
        if not self.has_order:
            raise TypeError(f"this goes by the order of the {self._kind}, and a set has none")

    @cached_property
    def are_places(self) -> bool:
        """The things are 0, 1, 2 and so on."""
        are_whole = all(issubclass(kind, Integral) for kind in set(map(type, self.things)))
        return are_whole and list(self.things) == list(range(len(self.things)))

    @cached_property
    def _places(self) -> dict[object, list[int]] | None:
        """None if some of the things cannot be hashed."""
        try:
            return places_of_values(list(self.things))
        except TypeError:
            return None

    @cached_property
    def _only_places(self) -> dict[object, int]:
        """Empty unless all the things differ, and can be hashed."""
        n = len(self.things)
        return dict(zip(self.things, range(n), strict=True)) if len(self._places or ()) == n else {}

    def places(self, thing: Any) -> list[int]:
        """Those of all the things that equal this one."""
        if self._places is None:
            same = [place for place, own in enumerate(self.things) if own is thing]
            return same or [place for place, own in enumerate(self.things) if _equal(own, thing)]
        try:
            return self._places.get(thing, [])
        except TypeError:
            return []

    def __contains__(self, thing: object) -> bool:
        return bool(self.places(thing))

    def has_any(self, labels: Sequence[Any]) -> bool:
        return not (self._places or {}).keys().isdisjoint(labels)

    def permutation(self, labels: Sequence[Any]) -> list[int] | None:
        """The place of each label, if they are all the things, each once."""
        try:
            places = list(map(self._only_places.__getitem__, labels))
        except (KeyError, TypeError):
            return None
        return places if len(places) == len(set(places)) == len(self.things) else None

    def place(self, thing: Any) -> int:
        places = self.places(thing)
        if not places:
            raise ValueError(f"{thing!r} is not one of the {self._kind}")
        if len(places) > 1:
            raise ValueError(f"{thing!r} could be any of {len(places)} equal {self._kind}")
        return places[0]

    def members(self, collection: Any) -> list[Any]:
        """A string is a collection only if the things are its letters."""
        if isinstance(collection, str) and all(letter in self for letter in collection):
            return list(collection)
        return listed(collection, f"a collection of {self._kind}")

    def without_gaps(self, collection: Any) -> list[Any]:
        """Its members, less the empty cells that pad the rows of a frame."""
        return [one for one in self.members(collection) if one in self or not is_missing(one)]

    def of_all(self, collection: Any) -> list[int]:
        things = self.members(collection)
        try:
            return list(map(self._only_places.__getitem__, things))
        except (KeyError, TypeError):
            return [self.place(thing) for thing in things]

    def of_one_or_all(self, value: Any) -> list[int]:
        if value in self or not is_collection(value):
            return [self.place(value)]
        return self.of_all(value)

    def runs_of_copies(self) -> list[list[int]]:
        """The places of each thing and its copies, in order of first mention."""
        if self._places is not None:
            return list(self._places.values())
        runs: list[list[int]] = []
        for place, thing in enumerate(self.things):
            run = next((run for run in runs if _equal(self.things[run[0]], thing)), None)
            if run is None:
                runs.append([place])
            else:
                run.append(place)
        return runs


def _equal(one: Any, other: Any) -> bool:
    # Two arrays give an array, which says nothing about the whole.
    return one is other or (one == other) is True
