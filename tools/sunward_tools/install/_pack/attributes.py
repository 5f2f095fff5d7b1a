"""Shortens the objects' private attributes. Two that can never be on one object get the same name."""

import ast
import string
from itertools import count

from sunward_tools.install._pack.modules import Module, is_private

_OF_MICROPYTHON = {"_build", "_machine", "_mpy"}  # on sys.implementation


class OfModule(str):
    """The name of an attribute that is a module's global, and has been dealt with as one."""


def short_name(number: int) -> str:
    """A digit follows the underscore, so that a user's subclass will hardly have the same."""
    letters, digit = divmod(number, 10)
    return f"_{digit}{string.ascii_letters[letters - 1] if letters else ''}"


def shorten_attributes(modules: dict[str, Module], families: dict[str, str]) -> None:
    owners: dict[str, set[str]] = {}  # the families of modules whose objects may have each name
    spelt_out = set(_OF_MICROPYTHON)  # as for getattr
    for module in [module for name, module in modules.items() if name != "sunward"]:
        for node in ast.walk(module.tree):
            if isinstance(node, ast.Constant) and isinstance(node.value, str):
                spelt_out.add(node.value)
            elif isinstance(node, ast.ClassDef):
                for member in node.body:
                    if isinstance(member, ast.FunctionDef):
                        owners.setdefault(member.name, set()).add(families[module.name])
                    else:
                        spelt_out |= {name.id for name in ast.walk(member) if isinstance(name, ast.Name)}
            elif (
                _is_on_an_object(node) and isinstance(node, ast.Attribute) and isinstance(node.ctx, ast.Store)
            ):
                places = [families[module.name]] if ast.unparse(node.value) == "self" else families.values()
                owners.setdefault(node.attr, set()).update(places)
    new_names = _assigned(
        {name: owners[name] for name in owners if is_private(name) and name not in spelt_out}
    )
    for module in modules.values():
        for node in ast.walk(module.tree):
            if _is_on_an_object(node) and isinstance(node, ast.Attribute):
                node.attr = new_names.get(node.attr, node.attr)
            for member in node.body if isinstance(node, ast.ClassDef) else ():
                if isinstance(member, ast.FunctionDef):
                    member.name = new_names.get(member.name, member.name)


def _is_on_an_object(node: ast.AST) -> bool:
    return isinstance(node, ast.Attribute) and not isinstance(node.attr, OfModule)


def _assigned(owners: dict[str, set[str]]) -> dict[str, str]:
    taken: set[tuple[str, int]] = set()
    new_names = {}
    for name in sorted(owners, key=lambda name: -len(owners[name])):
        number = next(n for n in count() if not any((family, n) in taken for family in owners[name]))
        taken |= {(family, number) for family in owners[name]}
        new_names[name] = short_name(number)
    return new_names


def families_of(modules: dict[str, Module]) -> dict[str, str]:
    """For each module, one that stands for all with which its classes share a base."""
    classes = [
        (module.name, node)
        for module in modules.values()
        for node in ast.walk(module.tree)
        if isinstance(node, ast.ClassDef)
    ]
    families = {name: name for name in modules}
    for name, node in classes:
        bases = {ast.unparse(base).rpartition(".")[2] for base in node.bases}
        for other in [other for other, base in classes if base.name in bases]:
            old, new = families[other], families[name]
            families = {each: new if family == old else family for each, family in families.items()}
    return families
