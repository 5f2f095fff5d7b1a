"""Leaves the longer functions in flash, each as a page: a small module that is read when it is called.

A page reaches its own module's globals through `_home`. Where a function is called only by its own module,
each call fetches the page. Any other leaves a stub under its name, which does that.
"""

import ast
import copy
from collections import Counter

from sunward_tools.install._pack.inwards import move_inwards
from sunward_tools.install._pack.modules import Module, bound_by, bound_in, is_private, nodes_in

# What runs while a motor does stays on the heap, so that no step and no input ever waits for the flash.
# So does the SPA, which is meant to be quick. Of these modules, only the constructors are paged.
_RESIDENT = """
_analogue _countdown _errors _light_sleep _modules loop storage sensors interfaces._led interfaces._turns
motion sun.spa sun._kernel supervisor.tracker supervisor._guard
""".split()
_PAGED_ALL_THE_SAME = "_build _settings _dc_settings _pwm_settings cells position homing _ends _blind".split()
# Each watcher's step runs every 10 ms in a move, and so do these.
_IN_EVERY_STEP = """
clocks.timekeeper:_count interfaces.mqtt._wind:_alarming interfaces.buttons._panel:was_pressed
""".split()
# A stub stays on the stack during its call. These are on the deepest paths, and in use there anyway.
_ON_DEEP_PATHS = """
civil:to_seconds clocks._chip:decode clocks.timekeeper:now interfaces.web._page:_work
interfaces.mqtt._orders:obey interfaces._asking:ask interfaces._asking:ask_in_pieces
interfaces._asking:_execute interfaces._commands.table:execute interfaces._commands.table:answer
interfaces._commands.changes:set_site
""".split()
_BUILT_LATER = "_schema", "interfaces.web", "radio"
_FEWEST_NODES = 24  # a shorter function takes less heap than a stub and a page do

_FETCH, _HOME = "_sunward_page", "_home"
_STUB = "def stub(*args, **kwargs): return %s(%d, globals())(*args, **kwargs)"


def is_resident(name: str) -> bool:
    inside = name.removeprefix("sunward.")
    is_listed = name == "sunward" or inside.startswith(tuple(_RESIDENT))
    return is_listed and not set(inside.split(".")) & set(_PAGED_ALL_THE_SAME)


class Pages:
    def __init__(self, modules: dict[str, Module], is_thorough: bool) -> None:
        """Unless `is_thorough`, it takes only what a start runs, when the stack is nearly empty.

        It must see the modules before their texts are taken out, and their names shortened.
        """
        self._modules = modules
        self._chosen = {name: _long_functions(module, is_thorough) for name, module in modules.items()}
        for name, module in modules.items():
            move_inwards(module, self._chosen[name], modules)
        self._internal = _internal_functions(modules)

    def take_out(self, first: int) -> list[ast.Module]:
        """Changes the modules, and gives the pages in the order of their numbers, which begin at `first`."""
        pages: list[ast.Module] = []
        for name, module in self._modules.items():
            constants = _constants(module)
            globals_ = {bound for bound, _ in bound_in(module.tree.body)} - constants.keys()
            chosen = {
                node: owner for node, owner in self._chosen[name].items() if not bound_by(node) & globals_
            }
            numbers = {node: first + len(pages) + place for place, node in enumerate(chosen)}
            internal = {node: numbers[node] for node in chosen if node in self._internal}
            functions = {node.name: number for node, number in internal.items() if not chosen[node]}
            methods = {node.name: number for node, number in internal.items() if chosen[node]}
            for node, owner in chosen.items():
                page = _Page(functions, methods, globals_, constants, owner).visit(copy.deepcopy(node))
                page.name = "run"
                pages.append(ast.Module([ast.ImportFrom("sunward", [ast.alias(_HOME)], 0), page], []))
                body = owner.body if owner else module.tree.body
                stub = ast.parse(_STUB % (_FETCH, numbers[node])).body[0]
                stub.name = node.name  # type: ignore[attr-defined]
                body[body.index(node)] = ast.Pass() if node in internal else stub
            _Fetching(functions, methods).visit(module.tree)
        return [ast.fix_missing_locations(page) for page in pages]


def _long_functions(module: Module, is_thorough: bool) -> dict[ast.FunctionDef, ast.ClassDef | None]:
    """Each with its class."""
    found: dict[ast.FunctionDef, ast.ClassDef | None] = {}
    for owner in [None, *(node for node in module.tree.body if isinstance(node, ast.ClassDef))]:
        for node in owner.body if owner else module.tree.body:
            if isinstance(node, ast.FunctionDef) and not (node.decorator_list or module.is_native):
                size = sum(isinstance(inner, ast.expr | ast.stmt) for inner in ast.walk(node))
                if size >= _FEWEST_NODES and _may_wait(module, node.name, is_thorough):
                    found[node] = owner
    return found


def _may_wait(module: Module, function: str, is_thorough: bool) -> bool:
    inside, builds = module.name.removeprefix("sunward."), function in ("__init__", "build")
    is_listed = f"{inside}:{function}" in _IN_EVERY_STEP + _ON_DEEP_PATHS
    if module.name == "sunward" or function == "step" or is_listed:
        return False
    if is_thorough:
        return builds or not is_resident(module.name)
    return builds and not module.is_borrowed and not inside.startswith(_BUILT_LATER)


def _internal_functions(modules: dict[str, Module]) -> set[ast.FunctionDef]:
    """The private ones that only the functions of their own module use, and methods only as self.method()."""
    mentions: Counter[str] = Counter()  # all but as a plain name
    for module in modules.values():
        mentions.update(node.attr for node in nodes_in(module.tree, ast.Attribute))
        mentions.update(node.name for node in nodes_in(module.tree, ast.alias))
    found = set()
    for module in modules.values():
        functions = nodes_in(module.tree, ast.FunctionDef)
        inside = {
            name for function in functions for line in function.body for name in nodes_in(line, ast.Name)
        }
        taken = {name.id for name in nodes_in(module.tree, ast.Name) if name not in inside}
        taken = taken.union(*map(bound_by, functions))
        calls = Counter(_own_method(call) for call in nodes_in(module.tree, ast.Call))
        for node in functions:
            if node in module.tree.body:
                is_internal = is_private(f"{module.name}.{node.name}") and not mentions[node.name]
            else:
                is_internal = is_private(node.name) and _is_only_called(node.name, module, modules, calls)
            if is_internal and node.name not in taken:
                found.add(node)
    return found


def _is_only_called(method: str, module: Module, modules: dict[str, Module], calls: Counter[str]) -> bool:
    """On self, within one class that no other class builds on."""
    owners = [cls for cls in nodes_in(module.tree, ast.ClassDef) if method in dict(bound_in(cls.body))]
    uses = [node for node in nodes_in(module.tree, ast.Attribute) if node.attr == method]
    is_shared = any(method in other.foreign_attributes for other in modules.values())
    is_alone = (
        len(owners) == 1
        and not owners[0].bases
        and not any(owners[0].name in other.bases for other in modules.values())
    )
    return is_alone and not is_shared and calls[method] == len(uses)


def _own_method(call: ast.Call) -> str:
    is_on_self = isinstance(call.func, ast.Attribute) and ast.unparse(call.func.value) == "self"
    return call.func.attr if is_on_self else ""  # type: ignore[attr-defined]


def _constants(module: Module) -> dict[str, object]:
    """The compiler folds these, and so they are no globals."""
    found: dict[str, object] = {}
    for node in module.tree.body:
        if isinstance(node, ast.Assign) and (value := ast.unparse(node.value)).startswith("const("):
            found[ast.unparse(node.targets[0])] = eval(value, {"const": lambda value: value}, found)
    return found


class _Fetching(ast.NodeTransformer):
    """Puts a fetch of its page in the place of each internal function."""

    home = "globals()"

    def __init__(self, functions: dict[str, int], methods: dict[str, int]) -> None:
        self._functions, self._methods = functions, methods

    def _fetch(self, number: int) -> ast.expr:
        return ast.parse(f"{_FETCH}({number}, {self.home})", mode="eval").body

    def visit_Name(self, node: ast.Name) -> ast.AST:
        return self._fetch(self._functions[node.id]) if node.id in self._functions else node

    def visit_Call(self, node: ast.Call) -> ast.AST:
        number = self._methods.get(_own_method(node))
        self.generic_visit(node)
        if number is None:
            return node
        return ast.Call(self._fetch(number), [ast.Name("self", ast.Load()), *node.args], node.keywords)


class _Page(_Fetching):
    home = _HOME

    def __init__(
        self,
        functions: dict[str, int],
        methods: dict[str, int],
        globals_: set[str],
        constants: dict[str, object],
        owner: ast.ClassDef | None,
    ) -> None:
        super().__init__(functions, methods)
        self._globals, self._constants, self._owner = globals_ - functions.keys(), constants, owner

    def visit_Name(self, node: ast.Name) -> ast.AST:
        if node.id in self._constants:
            return ast.parse(repr(self._constants[node.id]), mode="eval").body
        if node.id in self._globals:
            return ast.Subscript(ast.Name(_HOME, ast.Load()), ast.Constant(node.id), ast.Load())
        return super().visit_Name(node)

    def visit_Call(self, node: ast.Call) -> ast.AST:
        if self._owner and ast.unparse(node) == "super()":
            node.args = [ast.Name(name, ast.Load()) for name in (self._owner.name, "self")]
        return super().visit_Call(node)
