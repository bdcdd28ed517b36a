"""Compiles every kernel with the installer's own Python, so that no user waits for that."""

import shutil
import tempfile
from pathlib import Path

from installer.errors import BuildError
from installer.wine import Wine

_SCRIPT = Path(__file__).with_name("ship_kernels.py")


def compile_into(payload: Path, cache: Path) -> None:
    """A later build takes from `cache` the kernels whose source has not changed."""
    from alb_xl.solve.compiling import shipped

    (payload / shipped.FOLDER.name).mkdir()
    with tempfile.TemporaryDirectory(prefix="alb-xl-wine-") as room, Wine(Path(room)).switched_on() as wine:
        for processor in shipped.PROCESSORS:
            variables = {shipped.CHOICE: processor, "ALB_XL_CACHE": wine.windows_path(cache.resolve())}
            ended = wine.run(payload.resolve() / "python.exe", _SCRIPT, processor, variables=variables)
            if ended.status:
                raise BuildError(f"The kernels for {processor} could not be compiled.\n{ended.said}")
    for byte_code in list(payload.rglob("__pycache__")):  # it names the paths of this computer
        shutil.rmtree(byte_code)
