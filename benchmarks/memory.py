"""The memory that a benchmark's process has needed."""

import math
import sys


def peak_megabytes() -> float:
    """Not a number on Windows."""
    if sys.platform == "win32":
        return math.nan
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
