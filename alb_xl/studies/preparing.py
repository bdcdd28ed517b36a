"""Loads every kernel that a button, a function or a command can reach, for an installation."""

from alb_xl.simulation.simulator import load_simulation_kernels
from alb_xl.solve.compiling import kernel_files
from alb_xl.solve.solver import warm_up


def load_every_kernel() -> None:
    """Compiles those that are neither shipped nor in the cache."""
    warm_up()
    load_simulation_kernels()
    kernel_files.remove_unused()
