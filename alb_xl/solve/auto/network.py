"""The precedence graph seen from both ends of the line, which the searches share."""

from typing import NamedTuple

import numpy as np

from alb_xl.solve.graph import Assignment, Graph
from alb_xl.solve.kernel import kernel

FRONT, BACK = 0, 1  # the end of the line that a station is filled from
BOTH = 2  # a U-line's station takes tasks from both ends at once
NEVER_READY = 1 << 40  # added to the number of tasks that a task waits for


class Links(NamedTuple):
    """Doing task i from `end` brings unlocked[end, first[end, i] : first[end, i + 1]] nearer to ready."""

    first: np.ndarray  # [2, n + 1]
    unlocked: np.ndarray  # [2, links]


def links_from_both_ends(graph: Graph) -> Links:
    return Links(
        np.stack((graph.first_successor, graph.first_predecessor)),
        np.stack((graph.successors, graph.predecessors)),
    )


def waiting_counts(links: Links) -> np.ndarray:
    """[2, n]: how many tasks each one waits for, from each end."""
    return np.ascontiguousarray(np.diff(links.first)[::-1])


def links_along(links: np.ndarray, returning: np.ndarray) -> np.ndarray:
    """The (before, after) pairs that make a U a straight line, if each task keeps its leg.

    A link between the legs holds anyway, and one on the return leg runs towards the front.
    """
    legs = returning[links]
    return np.concatenate((links[~legs.any(axis=1)], links[legs.all(axis=1), ::-1]))


def order_along(returning: np.ndarray) -> np.ndarray:
    """The tasks in an order in which all of `links_along` run forward."""
    return np.concatenate((np.flatnonzero(returning == 0), np.flatnonzero(returning)[::-1]))


def with_legs(links: Links, station: np.ndarray) -> Assignment:
    """Puts a task on the return leg only where the outbound leg cannot take it."""
    returning = np.zeros_like(station)
    _mark_returning(links, station, returning)
    return Assignment(station, returning)


@kernel
def _mark_returning(links: Links, station: np.ndarray, returning: np.ndarray) -> None:
    for task in range(len(station)):
        for link in range(links.first[BACK, task], links.first[BACK, task + 1]):
            before = links.unlocked[BACK, link]
            if returning[before] or station[before] > station[task]:
                returning[task] = 1
