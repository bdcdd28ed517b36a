"""Runs on the installer's Python: puts the kernels for one processor beside it."""

import os
import shutil
import sys

from alb_xl.solve.compiling import kernel_files, private_parts, shipped
from alb_xl.studies.preparing import load_every_kernel


def main(processor: str) -> None:
    if os.environ["NUMBA_CPU_NAME"] != processor:
        sys.exit("This computer's processor cannot run them. Build on one that has AVX2.")
    if not private_parts.can_cache():
        sys.exit("The pinned numba does not fit our kernel cache.")
    load_every_kernel()
    for file in kernel_files.in_use:
        shutil.copyfile(file, shipped.FOLDER / file.name)


if __name__ == "__main__":
    main(sys.argv[1])
