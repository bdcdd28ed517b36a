"""The kernels that the Windows installer brings: one set for any processor, and one for those with AVX2.

Only the installer's Python has them. Any other compiles for its own processor.
"""

import os
import sys
from collections.abc import Mapping
from pathlib import Path

FOLDER = Path(sys.prefix, "kernels")
# LLVM's names, the fastest first, each with all that it assumes beyond the first 64-bit processors.
PROCESSORS = {
    "x86-64-v3": "sse3 ssse3 sse4.1 sse4.2 popcnt cx16 sahf avx avx2 bmi bmi2 f16c fma lzcnt movbe xsave",
    "x86-64": "",
}
CHOICE = "ALB_XL_PROCESSOR"  # the variable that asks for a slower set than the processor could run


def aim_at_shipped_kernels() -> None:
    """A kernel that must be compiled again gets the same processor, so that it fits the others."""
    if FOLDER.is_dir() and "numba" not in sys.modules:
        os.environ.update(numba_settings(chosen_processor(_features(), os.environ.get(CHOICE))))


def chosen_processor(features: Mapping[str, bool], wanted: str | None = None) -> str:
    """Never one that assumes a feature which is missing."""
    fitting = [name for name, needs in PROCESSORS.items() if all(map(features.get, needs.split()))]
    return wanted if wanted in fitting else fitting[0]


def numba_settings(processor: str) -> dict[str, str]:
    """Without a list of features, numba would add those of this computer."""
    return {"NUMBA_CPU_NAME": processor, "NUMBA_CPU_FEATURES": "+sse2"}


def _features() -> Mapping[str, bool]:
    """LLVM counts AVX only where the system supports it too."""
    from llvmlite.binding import get_host_cpu_features

    try:
        return dict(get_host_cpu_features())
    except RuntimeError:
        return {}
