"""Gives each private module a number. Its name, its last word and its path would stay on the heap."""

import ast

from sunward_tools.install._pack.modules import Module

_FETCH = "_sunward_module"


def call_by_number(module: Module, numbers: dict[str, int]) -> None:
    """Changes its imports of the numbered modules, and what it takes their names and its own to be."""
    _ByNumber(module, numbers).visit(module.tree)
    ast.fix_missing_locations(module.tree)


class _ByNumber(ast.NodeTransformer):
    def __init__(self, module: Module, numbers: dict[str, int]) -> None:
        self._name, self._numbers = module.name, numbers
        self._bound: dict[str, int] = {}  # the variables that stand for numbered modules

    def visit_ImportFrom(self, node: ast.ImportFrom) -> list[ast.stmt]:
        statements, plain = [], []
        for alias in node.names:
            variable = alias.asname or alias.name
            if (number := self._numbers.get(f"{node.module}.{alias.name}")) is not None:
                self._bound[variable] = number
                statements += ast.parse(f"{variable} = {_FETCH}({number})").body
            elif (number := self._numbers.get(node.module or "")) is not None:
                statements += ast.parse(f"{variable} = {_FETCH}({number}).{alias.name}").body
            else:
                plain.append(alias)
        return [ast.ImportFrom(node.module, plain, 0)] * bool(plain) + statements

    def visit_Name(self, node: ast.Name) -> ast.AST:
        is_own_name = node.id == "__name__" and self._name in self._numbers
        return ast.Constant(self._numbers[self._name]) if is_own_name else node

    def visit_Attribute(self, node: ast.Attribute) -> ast.AST:
        if node.attr == "__name__" and ast.unparse(node.value) in self._bound:
            return ast.Constant(self._bound[ast.unparse(node.value)])
        return self.generic_visit(node)
