from typing import Final, TypeAlias, TypedDict, final, type_check_only

from ._settings import Settings

__all__ = [
    "VERSION",
    "Error",
    "InputError",
    "Solved",
    "UnsupportedError",
    "cover",
    "extend",
    "find_columns",
    "flowshop",
    "matching",
    "run_command",
    "solve",
]

_Input: TypeAlias = str | tuple[str, bytes]
_Columns: TypeAlias = list[tuple[str, str]]
_Reply: TypeAlias = tuple[str, list[str]]

@type_check_only
class _Question(TypedDict):
    network: _Input
    columns: _Columns
    terms: str
    map: str
    area: str | None
    partial: bool | None
    reset_cost: str | None

@type_check_only
class _Extending(TypedDict):
    graph: _Input
    weights: _Input | None
    points: _Input | None
    advice: _Input | None
    undirected: bool
    simple: bool
    columns: _Columns

VERSION: Final[str]

class Error(ValueError): ...
class InputError(Error): ...
class UnsupportedError(Error): ...

@final
class Solved:
    @property
    def is_on_map(self) -> bool: ...
    def draw(self, format: str, shapes: _Input | None) -> str: ...

def solve(question: _Question, settings: Settings) -> tuple[_Reply, Solved | None]: ...
def find_columns(header: _Input, columns: _Columns) -> list[tuple[str, int]]: ...
def extend(inputs: _Extending, settings: Settings) -> _Reply: ...
def flowshop(
    jobs: _Input, machines: list[str], instance: str | None, settings: Settings
) -> tuple[_Reply, str]: ...
def matching(instance: _Input, algorithm: str, settings: Settings) -> _Reply: ...
def cover(instance: _Input, settings: Settings) -> _Reply: ...
def run_command(arguments: list[str]) -> int: ...
