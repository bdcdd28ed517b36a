"""The numbers that steer the squeeze."""

from typing import NamedTuple

from alb_xl.solve.auto.priorities import LONG_LINE


class SqueezeTuning(NamedTuple):
    """Costs are in cycles. A station's cost is its fault times its weight, which is 1 plus its tasks'."""

    overload_cost: float = 0.01  # of any overload, besides its size, so that faults gather in few stations
    excess_cost: float = 0.1  # of one task too many for a capacity, a label or the kinds
    most_worsening: float = 0.003  # a trial may raise the cost by a random amount up to this
    focus: float = 0.3  # the share of the trials that start at a faulty station
    thorough: float = 0.3  # the share of the trials that look at more than one other task
    partners: int = 4  # that such a trial looks at in the other station
    companions: int = 2  # and in the task's own
    trials_a_task: int = 2  # in one step
    # After each step, the tasks of a faulty station gain this weight. The others lose this share of theirs.
    weight_gain: float = 0.02
    weight_decay: float = 0.0007
    steps_a_shuffle: int = 5
    draws_a_station: int = 2  # in a shuffle
    # After so much work, it begins again and closes another station. Each time it waits longer.
    patience_a_task: int = 70_000
    patience_factor: float = 1.5
    work_a_start: int = 100_000
    cycle_step: float = 0.0005  # a line is tightened by one tick and this share of its bottleneck at a time
    # Each time that tightening finds nothing, its share of the effort is multiplied, down to the least.
    tightening_factor: float = 0.8
    least_tightening: float = 0.1
    paused_lines: int = 8  # of different numbers of stations, whose tightening can go on later
    # The other searches settle most lines sooner. On a longer line than this they get more in proportion,
    # since the squeeze gains only one station at a time and so needs a good line to start from.
    work_before: int = 20_000_000
    tasks_for_that: int = 1000
    # Shares of the work, where a beam search has 1. The passes do better on a short line, and where a
    # fault has almost no idle time to go to. While the best line is the squeeze's, its share is larger.
    share: float = 8
    small_share: float = 0.2
    shortest_line: int = LONG_LINE  # in stations
    least_idle: float = 0.005  # as a share of all the time of the shorter line
    leading_factor: float = 3


SQUEEZE = SqueezeTuning()
