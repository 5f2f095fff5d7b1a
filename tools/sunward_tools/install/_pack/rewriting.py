"""The steps from the plain sources to the code that is packed. Each has a file of its own."""

import ast
from typing import NamedTuple

from sunward_tools.install._pack.imports import Imports
from sunward_tools.install._pack.layout import CONTENTS_AT
from sunward_tools.install._pack.modules import parsed
from sunward_tools.install._pack.names import shorten
from sunward_tools.install._pack.pages import Pages
from sunward_tools.install._pack.texts import Texts


class Rewritten(NamedTuple):
    public: dict[str, ast.Module]  # by their paths
    pieces: list[ast.Module]  # by their numbers: the private modules, and then the pages
    texts: bytes


def rewritten(sources: dict[str, str], is_paged: bool) -> Rewritten:
    """Pages and numbers trade stack for heap. An ESP32 is short of heap, and a Pico of stack."""
    modules = parsed(sources)
    pages = Pages(modules) if is_paged else None
    texts = Texts(CONTENTS_AT, modules.values())
    for module in modules.values():
        if module.name != "sunward":
            texts.take_from(module)
    shorten(modules)
    if not pages:
        return Rewritten({module.path: module.tree for module in modules.values()}, [], bytes(texts.contents))
    imports = Imports(modules, texts.in_flash)
    for module in modules.values():
        imports.change(module)
    private = [modules[name].tree for name in imports.numbers]
    public = {module.path: module.tree for name, module in modules.items() if name not in imports.numbers}
    return Rewritten(public, private + pages.take_out(len(private)), bytes(texts.contents))
