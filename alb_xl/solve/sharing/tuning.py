"""The numbers that steer the search for a plan. They change its speed, and never what it may claim.

Work is counted as elsewhere in the solver: one core does about 100 million in a second.
"""

from typing import NamedTuple


class BeamTuning(NamedTuple):
    choices: int = 7  # a person's operations are chosen among so many open ones
    nearest: int = 5  # of those, so many are the next in the table, and the others share a machine type
    most_chosen: int = 4  # a person gets more operations than this only as a stretch
    share_weight: float = 0.002  # in people, for each share
    few_able: int = 12  # people for each operation
    sharpness: float = 20.0  # with which people lean towards their best-paid place, as prices are renewed
    pace: float = 0.4  # at which prices follow that
    first_steps: int = 60  # of renewal, before the first person
    steps: int = 2  # before each of the others
    width_with_holes: int = 64  # once an operation had to be left out
    least_width: int = 8
    most_cells: int = 12_000_000  # in the states of one layer, and in the trail of all layers
    work_a_child: int = 5
    work_a_group: int = 25  # for each state, as a guess from which a width is chosen


class Heat(NamedTuple):
    """One run of the annealing. Its costs and temperatures are in machines."""

    hot: float
    cold: float
    missing_person: float  # for work that is not placed, for as much as one person does
    short_operation: float
    machine: float = 1.0
    share: float = 0.1
    change: float = 0.0


class AnnealingTuning(NamedTuple):
    tidying: Heat = Heat(hot=0.45, cold=0.1, missing_person=10.0, short_operation=0.5)
    fitting: Heat = Heat(0.5, 0.08, missing_person=14.0, short_operation=0.05, machine=0.4, share=0.05)
    keeping: Heat = Heat(0.22, 0.1, 20.0, short_operation=0.3, machine=0.05, share=0.02, change=1.0)
    rows: int = 14  # of a window
    moves_a_person: int = 1500
    moves_a_call: int = 5000
    most_visited: int = 30  # operations, in the search for someone with time to spare
    work_a_move: int = 45
    work_a_visit: int = 4


class SearchTuning(NamedTuple):
    first_work: int = 500_000  # of one try; it doubles with each round
    most_work: int = 256_000_000
    for_the_beam: float = 0.7  # of a try
    work_for_machines: int = 64_000_000  # once the first goal is proved, rounds that gain nothing end here
    work_for_shares: int = 8_000_000  # once only the shares could be fewer, rounds end at this size
    for_the_nearest: float = 0.35  # of the time, while there is no plan
    for_the_changes: float = 0.6  # of the time, in a rebalance
    most_sets: int = 2**18  # of people, for the exact search of unbroken stretches
    most_sat_cells: int = 2500  # pairs of a person and an operation
    small_sat_cells: int = 200
    first_sat_work: int = 4_000_000  # loading CP-SAT takes a while, so quick answers do without it
    work_a_sat_second: int = 150_000_000


BEAM, ANNEALING, SEARCH = BeamTuning(), AnnealingTuning(), SearchTuning()
