"""A line and a request in, a checked result out."""

from alb_xl.solve.compiling.shipped import aim_at_shipped_kernels

aim_at_shipped_kernels()  # here, since numba reads its processor once, as it is imported
