"""A site is a station's identity, which stays the same when other stations are added or closed.

It is the station's index into `Line.station_names`, or INSERTED.
"""

from typing import NamedTuple

import numpy as np

INSERTED = -1  # the site of a station added between others; it reads the last column of a table by site


class Kept(NamedTuple):
    """The stations of a line that stay."""

    flags: np.ndarray  # bool [stations before]
    station: np.ndarray  # [n] counted among those that stay
    sites: np.ndarray  # [stations that stay]


def kept_stations(station: np.ndarray, sites: np.ndarray, today: int, pinned: bool) -> Kept:
    """An empty station goes, unless it is one of `today`'s, or a pinned task may need its number."""
    kept = np.isin(np.arange(len(sites)), station)
    last = sites[kept].max() if pinned else INSERTED
    kept |= (sites != INSERTED) & (sites < max(today, last))
    sites = sites[kept]
    added = sites >= today
    sites[added] = today + np.arange(added.sum())
    return Kept(kept, (np.cumsum(kept, dtype=np.int64) - 1)[station], sites)
