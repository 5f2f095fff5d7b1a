# Freezes Sunward into a MicroPython image. In your board's manifest: include("path/to/sunward/manifest.py")
# For a port with no native emitter, add viper=False. To start the tracker yourself, add main=False.
# ruff: noqa: F821

from pathlib import Path

options.defaults(viper=True, main=True)

# MicroPython reads a manifest from within its folder. Optimisation level 3 leaves out line numbers.
for path in sorted(Path("firmware").rglob("*.py")):
    name = path.relative_to("firmware").as_posix()
    if (options.viper or "viper" not in name) and (options.main or name != "main.py"):
        module(name, base_path="firmware", opt=3)
