"""What the searches return."""

import html
import json
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple, TypeAlias

from ._native import UnsupportedError

FRAME = "width: 100%; height: 36rem; border: 0"
# Writes a route in a format for maps.
Artist: TypeAlias = Callable[[str], str]


@dataclass(frozen=True, kw_only=True)
class Answer:
    """What every answer has. Costs are in the input's units, and whole ones are `int`."""

    status: Literal["optimal", "feasible", "infeasible", "unknown"]
    """`optimal` is proven. With `feasible`, the optimum lies between `lower_bound` and `cost`."""
    cost: float | None
    lower_bound: float | None
    method: str
    seconds: float
    reason: str | None
    """Why there is no answer."""
    notices: list[str]
    """What was assumed or rounded when the input was read."""


class Step(NamedTuple):
    """One pass over a link."""

    source: Any
    target: Any
    key: Any
    """The edge's key in a multigraph, and None in another graph; the row's label in a DataFrame;
    otherwise the link's position, from 0."""
    service: bool
    """Whether this is the pass that serves the link."""


@dataclass(frozen=True, kw_only=True)
class Route(Answer):
    """The answer of `solve`. A notebook shows it on its map, if it has one."""

    tour: list[Step] = field(repr=False)
    left_out: list[tuple[Any, Any, Any]] = field(repr=False)
    """The source, target and key of each required link that cannot be served."""
    tests: list[list[str]] | None = field(repr=False)
    """For a state machine, the labels of the steps of each test."""
    breaks: list[int] = field(repr=False)
    """With `max_length`, the positions in the tour at which a further outing starts."""
    _artist: Artist | None = field(repr=False, compare=False)

    @property
    def nodes(self) -> list[Any]:
        """The nodes in the order of the tour, with its start and its end."""
        return [step.source for step in self.tour[:1]] + [step.target for step in self.tour]

    def render(self, format: Literal["html", "gpx", "geojson", "txt", "csv"]) -> str:
        """The route as a page, a track, a layer, or a cue sheet in text or CSV.

        Raises:
            UnsupportedError: Unless the route is on a map file, or on a graph whose nodes have `x`
                and `y` or `pos`.
        """
        if self._artist is None:
            raise UnsupportedError("the route has no map; give the nodes `x` and `y`, or `pos`")
        return self._artist(format)

    def _repr_html_(self) -> str | None:
        if self._artist is None or not self.tour:
            return None
        page = html.escape(self.render("html"))
        return f'<iframe title="Route" srcdoc="{page}" style="{FRAME}"></iframe>'

    def __getstate__(self) -> dict[str, Any]:
        """A pickled route loses its map, which lives in the native module."""
        return vars(self) | {"_artist": None}


@dataclass(frozen=True, kw_only=True)
class Extension(Answer):
    """The answer of `extend`."""

    added: list[tuple[Any, Any, float]] = field(repr=False)
    """The source, target and weight of each copy of an arc that is added."""


@dataclass(frozen=True, kw_only=True)
class Matching(Answer):
    """The answer of `match`."""

    pairs: list[tuple[Any, Any]] = field(repr=False)
    """The left and the right vertex of each edge."""


@dataclass(frozen=True, kw_only=True)
class Cover(Answer):
    """The answer of `cover`."""

    positions: list[int] = field(repr=False)
    """The position of each switch, from 0."""


@dataclass(frozen=True, kw_only=True)
class Schedule(Answer):
    """The answer of `flowshop`, whose cost is the makespan. A notebook shows its Gantt chart."""

    order: list[int] = field(repr=False)
    """The positions of the jobs, from 0, in the order in which they run."""
    jobs: list[Any] = field(repr=False)
    """The jobs in that order, by their keys, labels or names."""
    starts: list[float] = field(repr=False)
    """When each of them starts."""
    svg: str = field(repr=False)
    """The Gantt chart."""

    def _repr_svg_(self) -> str:
        return self.svg


def unpack(reply: tuple[str, list[str]]) -> tuple[dict[str, Any], dict[str, Any]]:
    """The fields of an `Answer`, and the whole of the JSON."""
    answer = json.loads(reply[0])
    keys = ("status", "cost", "lower_bound", "method", "seconds", "reason")
    return {key: answer.get(key) for key in keys} | {"notices": reply[1]}, answer
