"""Where the firmware and the kits are: inside the installed package, or in a checkout."""

from pathlib import Path

import sunward

FIRMWARE_PACKAGE = Path(sunward.__file__).parent

_PACKAGED = Path(__file__).parent / "_data"
if _PACKAGED.is_dir():
    MAIN_PY, BOARDS = _PACKAGED / "main.py", _PACKAGED / "boards"
else:
    MAIN_PY, BOARDS = FIRMWARE_PACKAGE.parent / "main.py", FIRMWARE_PACKAGE.parents[1] / "boards"
MANIFEST = FIRMWARE_PACKAGE.parents[1] / "manifest.py"  # in a checkout alone


def source_of(module: str) -> Path | None:
    """The file of a firmware module such as sunward.sun.noaa, if there is one."""
    base = FIRMWARE_PACKAGE.joinpath(*module.split(".")[1:])
    return next((path for path in (base / "__init__.py", base.with_suffix(".py")) if path.is_file()), None)
