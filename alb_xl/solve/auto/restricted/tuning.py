"""The numbers that steer the search with restrictions."""

from typing import NamedTuple

from alb_xl.solve.auto.network import BACK, FRONT
from alb_xl.solve.auto.priorities import PriorityRule
from alb_xl.solve.auto.tuning import MEGABYTE
from alb_xl.solve.auto.windows import WindowTuning

_TIGHT = PriorityRule(per_task=-0.0005, squared_time=0.005, restricted=0.005, idle_allowance=0.006)


class RestrictedTuning(NamedTuple):
    """What differs from the search of a plain line."""

    # With no idle time to spare, a task must be placed well before it is due, so urgency begins early.
    for_tight_lines: tuple[PriorityRule, ...] = (
        PriorityRule(per_task=-0.003, squared_time=0.05, price=0.1, urgency=0.1, restricted=0.02),
        _TIGHT._replace(urgency=0.03, urgency_half_at=25, idle_allowance=0.005),
        _TIGHT._replace(urgency=0.05, urgency_half_at=10, idle_allowance=0.008),
        _TIGHT._replace(squared_time=0.02, urgency=0.04, urgency_half_at=20, restricted=0.01),
        _TIGHT._replace(squared_time=0.002, urgency=0.005, urgent_first=1, idle_allowance=0),
    )
    for_loose_lines: tuple[PriorityRule, ...] = (
        PriorityRule(price=0.5, urgency=0.2, restricted=0.02, idle_allowance=0.1),
        PriorityRule(per_task=-0.01, squared_time=0.1, urgency=0.1, restricted=0.02, idle_allowance=0.03),
        PriorityRule(price=0.3, urgency=0.1, urgency_half_at=15, idle_allowance=0.05),
        PriorityRule(per_task=-0.001, squared_time=0.01, urgency=0.02, restricted=0.01, idle_allowance=0.01),
    )
    # Less than for a plain line, whose search may be held in memory beside this one.
    exact_bytes: tuple[int, ...] = (1 * MEGABYTE, 12 * MEGABYTE, 70 * MEGABYTE)
    counter_strength: float = 0.6  # a capacity is a weighting if it needs this share of the stations
    # A pass of the rolling search keeps so many stations, and fills some more to see that they lead on.
    stations_a_pass: int = 80
    overlap: int = 8
    first_width: int = 6
    width_factor: float = 4  # from one whole line to the next
    # Each dead end in a row widens the beam, may raise the urgency, and takes back more stations.
    retry_width_factor: float = 1.4
    retry_urgency_factor: float = 2
    most_urgency: float = 4
    first_retreat: int = 5
    retreat_factor: float = 1.7
    most_retries: int = 8  # then the line is begun again
    later_retries: int = 4  # the same once there is a line, since a wider beam from the start then does more
    # Until there is a line, searches for a fixed number of stations aim these shares above the bound.
    margins: tuple[float, ...] = (0.01, 0, 0.05)
    # Shares of the work, where a beam search has 1.
    rolling_share: float = 3
    # While the best line is more than narrow_gap stations above the bound, the searches that can gain only
    # one station at a time get this part of their share.
    narrow_gap: int = 2
    far_share: float = 0.1
    # The last station of a tight line needs every station full, which a wide beam over all of them does best.
    last_window_share: float = 0.3
    last_rolling_share: float = 8
    tight_window_levels: int = 4  # a window with almost no idle time can need a wide beam
    # Pinned tasks hold up the idle time that a window carries, so windows are longer.
    windows: WindowTuning = WindowTuning(
        shortest_line=30,
        work_before=5_000_000,
        share=3,
        leading_share=10,
        tasks=80,
        fewest_stations=14,
        width=25,
        spans=(1, 2, 3, 4),
        ends=(FRONT, FRONT, FRONT, BACK, FRONT),
        priority_rules=(),
    )


RESTRICTED = RestrictedTuning()
