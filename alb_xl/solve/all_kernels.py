"""Loads every kernel outside `rules`, for an installation to call once."""

from alb_xl.solve.auto.loading import load_kernels
from alb_xl.solve.auto.restricted.loading import load_restricted_kernels
from alb_xl.solve.auto.squeeze.loading import load_squeeze_kernel
from alb_xl.solve.published.loading import load_published_kernels


def load_all_kernels() -> None:
    """The default method with and without restrictions, the polishing and the published methods."""
    load_kernels()
    load_restricted_kernels()
    load_squeeze_kernel()
    load_published_kernels()
