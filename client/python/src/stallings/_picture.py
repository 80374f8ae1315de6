"""A graph as SVG, for notebooks, which may have no Graphviz. Points are complex numbers.

The colours and the double ring on the base are those of `stallings fold --format svg`.
"""

from __future__ import annotations

import cmath
import math
from collections import defaultdict
from typing import Optional

from ._foreign import letters

MAX_EDGES = 200
EDGE, RADIUS, LOOP, MARGIN = 90, 12, 58, 22  # in pixels
PALETTE = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"]

Images = list[list[Optional[int]]]


def _distances(neighbours: list[set[int]], start: int) -> dict[int, int]:
    distance = {start: 0}
    queue = [start]
    for v in queue:
        for u in neighbours[v] - distance.keys():
            distance[u] = distance[v] + 1
            queue.append(u)
    return distance


def _place(neighbours: list[set[int]]) -> list[complex]:
    """Moves each pair of vertices towards its distance in the graph, in ever smaller steps."""
    count = len(neighbours)
    pairs = [(v, u, d) for v in range(count) for u, d in _distances(neighbours, v).items() if u > v]
    pairs.sort(key=lambda pair: (pair[0] * 7919 + pair[1] * 104729) % 10007)
    places = [cmath.rect(math.sqrt(v), 2.4 * v) for v in range(count)]
    step = float(max((d for _, _, d in pairs), default=1) ** 2)
    while step > 0.02:
        for v, u, d in pairs:
            gap = places[v] - places[u] or 1e-3
            move = gap * (1 - d / abs(gap)) * min(step / d**2, 1) / 2
            places[v] -= move
            places[u] += move
        step *= 0.8
    far = max(places, key=lambda z: abs(z - places[0])) - places[0] or 1
    scale = EDGE * max(1, math.sqrt(count) / max(abs(far), 1) / 1.2)
    return [(z - places[0]) * abs(far) / far * scale for z in places]


def _widest_gap(angles: list[float]) -> float:
    """The direction furthest from all of these, which is then added to them."""
    angles[:] = sorted(angle % math.tau for angle in angles)
    ends = [*angles[1:], angles[0] + math.tau] if angles else []
    start, end = max(zip(angles, ends), key=lambda gap: gap[1] - gap[0], default=(0, math.tau))
    angles.append((start + end) / 2)
    return angles[-1]


def _towards(start: complex, goal: complex, length: float) -> complex:
    return start + cmath.rect(length, cmath.phase(goal - start))


def _at(z: complex) -> str:
    return f"{z.real:.1f},{z.imag:.1f}"


def _text(z: complex, text: object, colour: str) -> str:
    return f'<text x="{z.real:.1f}" y="{z.imag + 4:.1f}" fill="{colour}">{text}</text>'


def _arrow(curve: list[complex], name: str, colour: str) -> tuple[str, complex]:
    """An edge along a cubic curve between two vertices' centres, and where its name is."""
    start, first, second, end = curve
    tail, tip = _towards(start, first, RADIUS), _towards(end, second, RADIUS + 1)
    back = _towards(0, second - end, 9)
    middle = (tail + 3 * first + 3 * second + tip) / 8
    aside = middle - (start + end) / 2
    label = _towards(middle, middle + (aside if abs(aside) > 2 else (end - start) * -1j), 10)
    head = " ".join(_at(tip + back * corner) for corner in (0, 1 + 0.4j, 1 - 0.4j))
    return (
        f'<path d="M{_at(tail)} C{_at(first)} {_at(second)} {_at(tip)}" fill="none"'
        f' stroke="{colour}" stroke-width="1.5"/><polygon points="{head}" fill="{colour}"/>'
        + _text(label, name, colour)
    ), label


def _curves(edges: list[tuple[int, int, int]], places: list[complex]) -> list[list[complex]]:
    """Edges between the same vertices fan out, and loops go where there is most room."""
    between = defaultdict(list)
    angles: list[list[float]] = [[] for _ in places]
    for edge in edges:
        _, v, u = edge
        between[min(v, u), max(v, u)].append(edge)
        if v != u:
            angles[v].append(cmath.phase(places[u] - places[v]))
            angles[u].append(cmath.phase(places[v] - places[u]))
    curves = []
    for edge in edges:
        _, v, u = edge
        start, end = places[v], places[u]
        if v == u:
            out = cmath.rect(LOOP, _widest_gap(angles[v]))
            curves.append([start, start + out * (1 - 0.5j), start + out * (1 + 0.5j), end])
            continue
        fan = between[min(v, u), max(v, u)]
        offset = (fan.index(edge) - (len(fan) - 1) / 2) * (30 if v < u else -30)
        bend = _towards(0, (end - start) * 1j, offset)
        curves.append([start, (2 * start + end) / 3 + bend, (start + 2 * end) / 3 + bend, end])
    return curves


def _vertex(v: int, z: complex) -> str:
    rings = [(RADIUS, "#f0e442"), (RADIUS - 3, "none")] if v == 0 else [(RADIUS, "white")]
    return "".join(
        f'<circle cx="{z.real:.1f}" cy="{z.imag:.1f}" r="{r}" fill="{fill}" stroke="black"/>'
        for r, fill in rings
    ) + _text(z, v, "black")


def draw(graph: Images) -> str:
    edges = [
        (g, v, u) for g, images in enumerate(graph) for v, u in enumerate(images) if u is not None
    ]
    neighbours: list[set[int]] = [set() for _ in graph[0]]
    for _, v, u in edges:
        neighbours[v].add(u)
        neighbours[u].add(v)
    places = _place(neighbours)
    names = letters(len(graph))
    arrows = [
        _arrow(curve, names[g], PALETTE[g % len(PALETTE)])
        for (g, _, _), curve in zip(edges, _curves(edges, places))
    ]
    points = places + [label for _, label in arrows]
    left, top = min(z.real for z in points) - MARGIN, min(z.imag for z in points) - MARGIN
    width = max(z.real for z in points) + MARGIN - left
    height = max(z.imag for z in points) + MARGIN - top
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:.0f}" height="{height:.0f}"'
            f' viewBox="{left:.0f} {top:.0f} {width:.0f} {height:.0f}" style="background:white"'
            ' font-family="Helvetica,sans-serif" font-size="12" text-anchor="middle">',
            *(arrow for arrow, _ in arrows),
            *(_vertex(v, z) for v, z in enumerate(places)),
            "</svg>",
        ]
    )
