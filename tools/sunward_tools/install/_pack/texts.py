"""Takes the sentences out of the code. In a .mpy file, each would be copied to the heap with its module."""

import ast

from sunward_tools.install._pack.modules import Module

_SHORTEST = 16  # a shorter text takes little more than the call would
_LENGTH_BITS = 10  # as the reader has it


class Texts(ast.NodeTransformer):
    def __init__(self, start: int) -> None:
        """`start` is where `contents` will begin in the pack."""
        self._start = start
        self.contents = bytearray()
        self._depth = 0

    def take_from(self, module: Module) -> None:
        if not module.is_native:
            self.visit(module.tree)

    def visit_FunctionDef(self, node: ast.FunctionDef) -> ast.AST:
        """Only in a function: a module's own would be read at its import, and stay."""
        self._depth += 1
        node.body = [self.visit(statement) for statement in node.body]
        self._depth -= 1
        return node

    def visit_JoinedStr(self, node: ast.JoinedStr) -> ast.AST:
        return node

    def visit_Constant(self, node: ast.Constant) -> ast.AST:
        # With no space it is a key or a name, which may be needed at every step.
        data = node.value.encode() if isinstance(node.value, str) and " " in node.value else b""
        if not (self._depth and _SHORTEST <= len(data) < 1 << _LENGTH_BITS):
            return node
        if data not in self.contents:
            self.contents += data
        place = self._start + self.contents.index(data) << _LENGTH_BITS | len(data)
        return ast.Call(ast.Name("_sunward_text", ast.Load()), [ast.Constant(place)], [])
