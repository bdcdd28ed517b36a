"""The numbers of the repair."""

from typing import NamedTuple


class RepairTuning(NamedTuple):
    """Prices are in moves, and work is counted work."""

    # Prices
    first_time_price: float = 2.0  # of a whole cycle
    highest_time_price: float = 500.0
    price_steps: tuple[float, float] = (0.7, 0.01)  # the sizes of the first and the last
    cells_a_task: int = 5  # with more, the steps are smaller by this power of the ratio:
    caution: float = 1.4
    link_step: float = 0.5  # beside that of a task's price
    slope_weight: float = 0.25  # of the newest subgradient, beside the earlier ones
    table_steps: int = 1500  # the most into which a knapsack divides the cycle
    fine_table_entries: int = 2_000_000  # a pass has a finer table if a station has less idle time than...
    tight_grains: int = 2  # ...so many steps of the coarse table
    # A proof renews its prices for the slots that are left, once it has done so many times the work of that.
    renewal_after: float = 1.0
    renewal_rounds: int = 100
    renewal_steps: tuple[float, float] = (0.5, 0.02)
    # The whole line
    first_radius: int = 2  # stations that a task may go from its home
    radius_spread: float = 3.0  # later radii are up to so many times the least that is not exhausted
    whole_line_rounds: int = 130  # of pricing
    first_width: float = 12.0  # for a quick first line
    second_width: float = 60.0  # from here on, a pass takes about as much work as its prices, or more
    width_growth: float = 1.6
    worse_line_percent: int = 130  # of the best line's cost, up to which a pass still looks
    opening_cost: int = 20  # of an added station, while the fewest are sought
    kept_prices: int = 4  # pairs of a radius and a direction
    # Windows
    few_overloads: int = 8  # they are mended one by one if at most one station in so many has a fault
    window_stations: tuple[int, int] = (4, 32)
    window_radius: int = 5
    window_rounds: int = 60
    window_width: int = 15  # and as much again each time that the windows have covered the line
    # Proofs
    proof_share: float = 8.0  # of the work, where each of the four other workers has 1
    most_cells_to_prove: int = 15_000
    proof_rounds: int = 800
    proof_widths: tuple[int, ...] = (100, 1000, 10**9)  # the first passes find a line for the last to beat
    bytes_a_proof: int = 100 * 2**20  # from each end
    # A pass
    thrifts: tuple[float, ...] = (0.0, 0.15, 0.6, 0.3)  # see `beam_pass`; the first pass takes the last
    bytes_a_pass: int = 25 * 2**20
    retries: int = 3  # at a dead end in a pass over the whole line
    first_rewind: int = 5  # slots; each further retry goes back twice as far...
    retry_width: int = 4  # ...and keeps so many times the nodes
    most_cells: int = 150_000
    patience_a_node: int = 300  # choices for one parent, for each node of the width
    most_patience: int = 1_000_000
    work_a_call: int = 300_000  # of a kernel
    work_a_slot: int = 6000  # of the Python around it
    work_a_region: int = 50_000
    work_a_cell: int = 10
    round_work: tuple[int, int] = (100_000, 1_500_000)  # of a worker between exchanges: least and most


TUNING = RepairTuning()
