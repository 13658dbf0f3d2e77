#!/usr/bin/env python3
"""Intervals, for `aam fuzz --domain`. An element is [low, high], or null if it is empty."""
import json
import sys
from math import inf
from typing import Any, Callable


def hull(*ends: Any) -> Any:
    return [min(ends), max(ends)] if ends else None


def between(low: Any, high: Any) -> Any:
    return [low, high] if low <= high else None


OPERATIONS: dict[str, Callable[..., Any]] = {
    "describe": lambda: {"format": 1, "values": "integer", "operations": list(OPERATIONS)},
    "of": lambda value: hull(int(value)),
    "join": lambda a, b: hull(*(a or []), *(b or [])),
    "leq": lambda a, b: not a or (bool(b) and b[0] <= a[0] and a[1] <= b[1]),
    "meet": lambda a, b: a and b and between(max(a[0], b[0]), min(a[1], b[1])),
    "widen": lambda a, b: a or b if not (a and b) else [a[0] if a[0] <= b[0] else -inf,
                                                        a[1] if a[1] >= b[1] else inf],
    "-": lambda a, b: a and b and [a[0] - b[1], a[1] - b[0]],
    "*": lambda a, b: a and b and hull(*(x * y if x and y else 0 for x in a for y in b)),
    "abs": lambda a: a and [0, max(-a[0], a[1])],
}

for line in sys.stdin:
    name, *operands = json.loads(line)
    print(json.dumps(OPERATIONS[name](*operands)), flush=True)
