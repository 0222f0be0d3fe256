"""The cheapest route over every street, and the cheapest way to make a graph Eulerian.

>>> import eulerize
>>> route = eulerize.solve([("A", "B", 2), ("B", "C", 3)], undirected=True, start="A")
>>> route.status, route.cost, route.nodes
('optimal', 10, ['A', 'B', 'C', 'B', 'A'])
"""

from ._answers import Answer, Cover, Extension, Matching, Route, Schedule, Step
from ._extension import extend
from ._native import VERSION, Error, InputError, UnsupportedError
from ._problems import cover, flowshop, match
from ._routes import eulerize, solve
from ._settings import Limits

__version__ = VERSION
__all__ = [
    "Answer",
    "Cover",
    "Error",
    "Extension",
    "InputError",
    "Limits",
    "Matching",
    "Route",
    "Schedule",
    "Step",
    "UnsupportedError",
    "cover",
    "eulerize",
    "extend",
    "flowshop",
    "match",
    "solve",
]
