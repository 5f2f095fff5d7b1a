"""Imports the firmware afresh for one boot of one virtual board, apart from the host's own modules."""

import builtins
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any

from sunward_tools.resources import MAIN_PY, source_of


@cache
def _compiled(path: Path) -> CodeType:
    return compile(path.read_text(encoding="utf-8"), str(path), "exec")


_source_of = cache(source_of)


class Loader:
    def __init__(self, stand_ins: dict[str, Any], **replaced_builtins: Any) -> None:
        self._stand_ins = stand_ins
        self._builtins = {**vars(builtins), **replaced_builtins, "__import__": self._import}
        self.modules: dict[str, ModuleType] = stand_ins["sys"].modules

    def run_main(self) -> None:
        exec(_compiled(MAIN_PY), {"__name__": "__main__", "__builtins__": self._builtins})

    def load(self, name: str) -> ModuleType:
        if name not in self.modules:
            parent, _, child = name.rpartition(".")
            package = self.load(parent) if parent else None
            path = _source_of(name)
            if path is None:
                raise ImportError(f"no module named '{name}'")
            if name not in self.modules:  # the package may have imported it
                module = self.modules[name] = ModuleType(name)
                vars(module)["__builtins__"] = self._builtins
                exec(_compiled(path), vars(module))
                if package:
                    setattr(package, child, module)
        return self.modules[name]

    def _import(
        self, name: str, globals: Any = None, locals: Any = None, fromlist: Sequence[str] = (), level: int = 0
    ) -> Any:
        if name in self._stand_ins:
            return self._stand_ins[name]
        if name.split(".")[0] != "sunward":
            return __import__(name, None, None, fromlist)
        module = self.load(name)
        for child in fromlist or ():
            if child and not hasattr(module, child) and _source_of(f"{name}.{child}"):
                self.load(f"{name}.{child}")
        return module if fromlist else self.load("sunward")
