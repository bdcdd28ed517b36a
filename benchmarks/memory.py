"""The memory that a benchmark's process has needed."""

import math
import sys


def peak_megabytes() -> float:
    """Not a number, except on Linux."""
    if sys.platform != "linux":
        return math.nan
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
