"""Puts files on a paused emulated Pico, faster than mpremote can."""

from sunward_tools.install.bundle import compile_sources, sources_for


def put_files(pico, files):
    folders = sorted({path[:at] for path in files for at, letter in enumerate(path) if letter == "/"})
    pico.run("import os\n" + "".join(f"os.mkdir({folder!r})\n" for folder in folders))
    for path, data in files.items():
        pico.run(f"with open({path!r}, 'wb') as f: f.write(bytes.fromhex({data.hex()!r}))")


def put_modules(pico, names):
    put_files(pico, compile_sources(sources_for("sunward." + name for name in names), "armv6m"))
