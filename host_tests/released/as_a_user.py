"""Imports the modules that are named, with only the packages that installing Sunward brings.

It prints, as JSON, those that ask for other packages, each with their names. Any other failure is raised.
"""

import json
import sys
from importlib import import_module, metadata
from multiprocessing import get_context
from pathlib import Path
from unittest import mock

import tomllib
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

import sunward_tools

OWNERS = metadata.packages_distributions()


def installed_with(requirements):
    """These distributions and all that they require."""
    found, waiting = set(), [(text, "") for text in requirements]
    while waiting:
        text, extra = waiting.pop()
        wanted = Requirement(text)
        if not wanted.marker or wanted.marker.evaluate({"extra": extra}):
            name = canonicalize_name(wanted.name)
            for part in {"", *wanted.extras}:
                if (name, part) not in found:
                    found.add((name, part))
                    waiting += [(further, part) for further in metadata.requires(name) or ()]
    return {name for name, _ in found}


def packages_of(distributions):
    return {
        package for package, owners in OWNERS.items() if distributions & set(map(canonicalize_name, owners))
    }


def block_those_for_developers():
    project = tomllib.loads((Path(sunward_tools.__file__).parents[2] / "pyproject.toml").read_text("utf-8"))
    allowed = packages_of(installed_with(project["project"]["dependencies"]) | {"sunward"})
    sys.modules.update(
        dict.fromkeys(OWNERS.keys() - allowed - sys.stdlib_module_names)
    )  # None fails an import


def is_blocked(package):
    return sys.modules.get(package, "absent") is None


def first_lacking(path):
    try:
        import_module(path)
    except ModuleNotFoundError as error:
        package = error.name.partition(".")[0]
        if not is_blocked(package):
            raise
        return package
    return None


def all_lacking(path):
    """It lets in each package that is asked for, and so needs a process of its own."""
    found = []
    while package := first_lacking(path):
        found.append(package)
        for name in filter(is_blocked, packages_of(installed_with(OWNERS[package]))):
            del sys.modules[name]
    return sorted(found)


if __name__ == "__main__":
    block_those_for_developers()
    sys.modules["textbook_terms"] = mock.MagicMock()  # it is written when textbook_spa goes to a board
    failed = [path for path in sys.argv[1:] if first_lacking(path)]
    with get_context("fork").Pool(1, maxtasksperchild=1) as pool:
        print(json.dumps(dict(zip(failed, pool.map(all_lacking, failed, chunksize=1), strict=True))))
