# Freezes Sunward into a MicroPython image. In your board's manifest: include("path/to/sunward/manifest.py")
# For a port with no native emitter, add viper=False. To start the tracker yourself, add main=False.
# ruff: noqa: F821

import atexit
import shutil
import tempfile
from pathlib import Path

options.defaults(viper=True, main=True)

# MicroPython reads a manifest from within its folder. Optimisation level 3 leaves out line numbers.
imports = []
for path in sorted(Path("firmware").rglob("*.py")):
    name = path.relative_to("firmware").as_posix()
    if (options.viper or "viper" not in name) and (options.main or name != "main.py"):
        module(name, base_path="firmware", opt=3)
        dotted = name.removesuffix(".py").removesuffix("/__init__").replace("/", ".")
        imports.append(f"import {dotted} as {dotted.rpartition('.')[2]}\n")

# This module is never run. It puts each module's name in flash, where an import would put it on the heap.
folder = tempfile.mkdtemp()
atexit.register(shutil.rmtree, folder)
Path(folder, "_sunward_names.py").write_text("".join(imports))
module("_sunward_names.py", base_path=folder, opt=3)

# The phone page's files that are no code. As frozen bytes they stay in flash.
files = {
    name: Path("firmware/sunward/interfaces/web", name).read_bytes() for name in ("kits.txt", "page.html")
}
Path(folder, "_sunward_files.py").write_text(f"FILES = {files!r}\n")
module("_sunward_files.py", base_path=folder, opt=3)
