"""Builds alb-xl's installer for Windows: one .exe file that holds Python and all libraries."""

import argparse
import sys
import tempfile
from pathlib import Path

# Run as a script, this file would see neither its own package nor the alb_xl of this checkout.
sys.path[0] = str(Path(__file__).resolve().parent.parent)

from installer import embedded_python, nsis, payload, wine  # noqa: E402
from installer.downloads import sha256  # noqa: E402
from installer.errors import BuildError  # noqa: E402


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("-o", "--output", type=Path, required=True, metavar="DIR", help="the folder for the installer")
    add("--python", type=Path, metavar="ZIP", help=f"python.org's {embedded_python.OFFICIAL_NAME}")
    add("--python-sha256", metavar="HASH", help="the hash of ZIP, if it is another release of Python 3.12")
    add("--downloads", type=Path, metavar="DIR", help="keep what is fetched and compiled, for the next build")
    add("--no-compression", action="store_true", help="build a much larger file in a few seconds")
    options = parser.parse_args()
    if options.python_sha256 and not options.python:
        parser.error("--python-sha256 needs --python")
    try:
        installer = _build(options)
    except ModuleNotFoundError as error:
        sys.exit(f"Error: Python cannot find {error.name}. In the project's folder, run: pip install .")
    except (BuildError, OSError) as error:
        sys.exit(f"Error: {error}")
    print(f"Wrote {installer} ({installer.stat().st_size / 2**20:.0f} MB)\nSHA-256: {sha256(installer)}")


def _build(options: argparse.Namespace) -> Path:
    from alb_xl.version import __version__

    nsis.makensis()
    wine.program("wine64")
    options.output.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix="alb-xl-build-") as scratch:
        downloads, folder = options.downloads or Path(scratch, "downloads"), Path(scratch, "payload")
        print("Fetching Python and the libraries, and compiling the solver for some minutes.", flush=True)
        if options.python:
            python = embedded_python.from_file(options.python, options.python_sha256)
        else:
            python = embedded_python.from_package_index(downloads)
        payload.lay_out(folder, python, downloads)
        print(f"Packing. The installer will ask for {nsis.needed_megabytes(folder)} MB of disk.", flush=True)
        return nsis.pack(folder, __version__, options.output, compress=not options.no_compression)


if __name__ == "__main__":
    main()
