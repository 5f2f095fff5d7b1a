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
    named: dict[str, ast.Module]  # by their paths
    pieces: list[ast.Module]  # by their numbers: any private modules, and then the pages
    texts: bytes


def rewritten(sources: dict[str, str], is_for_esp32: bool) -> Rewritten:
    """Pages and numbers trade stack for heap. An ESP32 is short of heap, and a Pico of stack."""
    modules = parsed(sources)
    pages = Pages(modules, is_thorough=is_for_esp32)
    texts = Texts(CONTENTS_AT, modules.values())
    for module in modules.values():
        if module.name != "sunward":
            texts.take_from(module)
    shorten(modules)
    numbers: dict[str, int] = {}
    if is_for_esp32:
        imports = Imports(modules, texts.in_flash)
        numbers = imports.numbers
        for module in modules.values():
            imports.change(module)
    numbered = [modules[name].tree for name in numbers]
    named = {module.path: module.tree for name, module in modules.items() if name not in numbers}
    return Rewritten(named, numbered + pages.take_out(len(numbered)), bytes(texts.contents))
