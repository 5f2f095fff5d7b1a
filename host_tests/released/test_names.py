"""Every released name is still there, and takes the calls that it took. Where it is defined is free."""

import dis
import inspect
import re
import subprocess
import sys
from importlib.util import find_spec

import pytest
from support.released import (
    EVERY_INPUT,
    flashed_pico,
    gathered,
    is_host,
    lacking_for_users,
    listed,
    module_at,
    released,
    running,
    settings_of,
)

from sunward_tools.cli import main
from sunward_tools.install.bundle import needed_sources

MODULES, SETUPS, SCRIPTS = gathered("modules"), gathered("setups"), listed("scripts")
# The record of 19bfb98 has no such section. This is what as_a_user.py gives on that commit's code.
FOR_DEVELOPERS_IN_19BFB98 = {
    "sunward_tools.bench.endurance": ["littlefs"],
    "sunward_tools.drawings.kit_pages": ["schemdraw"],
    "sunward_tools.drawings.wiring": ["schemdraw"],
    "sunward_tools.virtual.littlefs_flash": ["littlefs"],
}


@pytest.fixture(scope="module")
def built():
    """Objects that a released program made, by the name of their class."""
    with running("by_hand.py", **EVERY_INPUT) as tracker:
        tracker.run(1)
        found = tracker.modules["sunward"].built
    with running("21776f9/own_axis.py", board="pico-actuator") as tracker:
        tracker.run(1)
        return found | tracker.modules["sunward"].built


def parameters(text):
    scope = {}
    exec(f"def old{text.replace('=', '=0')}: pass", scope)
    return list(inspect.signature(scope["old"]).parameters.values())


def check_calls(thing, old):
    """Raises TypeError if a call that fitted the old parameters no longer fits, or means something else."""
    if isinstance(thing, type) and issubclass(thing, BaseException):
        if not inspect.isfunction(thing.__init__):
            return  # it takes anything
    new = inspect.signature(thing)
    named = [one for one in old if one.kind not in (one.VAR_POSITIONAL, one.VAR_KEYWORD)]
    ordered = [one.name for one in named if one.kind != one.KEYWORD_ONLY]
    keywords = {one.name: one.name for one in named if one.kind == one.KEYWORD_ONLY}
    for name, value in new.bind(*ordered, **keywords).arguments.items():
        if isinstance(value, str) and value != name:
            raise TypeError(f"{name} stands where {value} stood")
    for given in named, [one for one in named if one.default is one.empty]:
        first = [one.name for one in given if one.kind == one.POSITIONAL_ONLY or one.name == "self"]
        new.bind(*first, **{one.name: 0 for one in given if one.name not in first})
    for one in old:
        if one not in named and one.kind not in [now.kind for now in new.parameters.values()]:
            raise TypeError(f"{one} is gone")


def instances_have(cls, name):
    """For a class of which no object is at hand: it declares the attribute, or its methods set it."""
    return hasattr(cls, name) or any(
        name in inspect.get_annotations(base)
        or any(
            step.opname == "STORE_ATTR" and step.argval == name
            for method in vars(base).values()
            if inspect.isfunction(method)
            for step in dis.get_instructions(method)
        )
        for base in cls.__mro__
    )


def check_name(module, name, kind, built):
    owner, _, member = name.partition(".")
    thing = getattr(module, owner)
    old = parameters(kind) if kind.startswith("(") else None
    if member and owner in built:
        thing, old = getattr(built[owner], member), old and old[1:]
    elif member and kind == "attribute":
        if not instances_have(thing, member):
            raise AttributeError("its objects lack it")
    elif member:
        thing = getattr(thing, member)
    if old is not None:
        check_calls(thing, old)


@pytest.mark.parametrize("path", MODULES)
def test_a_module_keeps_its_names(path, built):
    module, broken = module_at(path), []
    for name, kind in dict.fromkeys(entry for names in MODULES[path] for entry in names.items()):
        try:
            check_name(module, name, kind, built if path.startswith("sunward.") else {})
        except (AttributeError, TypeError) as error:
            broken.append(f"{name} {kind}: {error}")
    assert not broken, "\n".join(broken)


@pytest.mark.parametrize(
    "changed",
    [
        lambda a: 0,
        lambda b, a=0: 0,
        lambda a, c=0: 0,
        lambda a, b: 0,
        lambda a, b=0, *, c: 0,
        lambda a, *, b=0: 0,
    ],
)
def test_a_changed_signature_is_noticed(changed):
    check_calls(lambda a, b=0, new=0: 0, parameters("(a, b=)"))
    with pytest.raises(TypeError):
        check_calls(changed, parameters("(a, b=)"))


@pytest.mark.parametrize("name", SETUPS)
def test_flash_copies_every_module_that_it_did(name):
    for setup in SETUPS[name]:
        files = needed_sources(settings_of(setup["given"]))
        copied = {file.removesuffix(".py").removesuffix("/__init__").replace("/", ".") for file in files}
        assert set(setup["copied"].split()) - copied == set()


# All of a large setup's modules do not fit in the heap at once.
MAKE_ROOM = """
import gc, sys
m = None
gc.collect()
if gc.mem_free() < 70000:
    sys.modules.clear()
    gc.collect()
"""


@pytest.mark.parametrize("setup", ["pico-28byj48", "every-input", "outdoor-actuator"])
def test_the_names_are_on_a_flashed_pico(setup):
    with flashed_pico(settings_of(SETUPS[setup][0]["given"])) as pico:
        for path in dict.fromkeys(path for was in SETUPS[setup] for path in was["copied"].split()):
            module, names = module_at(path), []
            for name in dict.fromkeys(name for was in MODULES[path] for name in was):
                owner, _, member = name.partition(".")
                if not member or hasattr(getattr(module, owner), member):  # the others need an object
                    names.append(f"m.{name}")
            code = f"m = __import__({path!r}, None, None, ('',))\nprint(len([{', '.join(names)}]))"
            assert int(pico.run(MAKE_ROOM + code)) == len(names)


@pytest.mark.parametrize(
    ("name", "old"),
    [
        pytest.param(name, old, id=f"{name}-{commit}")
        for commit, record in released().items()
        for name, old in record["commands"].items()
    ],
)
def test_a_command_keeps_its_flags(name, old):
    options = (main.commands[name] if name else main).params
    now = {flag: one for one in options for flag in one.opts + one.secondary_opts}
    for flag, was in old.items():
        one = now[flag]
        assert was["words"] == (0 if getattr(one, "is_flag", False) else one.nargs), flag
        assert was["repeats"] <= one.multiple and was["required"] >= one.required, flag
        assert set(was["choices"]) <= set(getattr(one.type, "choices", was["choices"])), flag
    places = [flag for flag in old if not flag.startswith("-")]
    assert [flag for flag in now if not flag.startswith("-")][: len(places)] == places
    assert not [one.name for one in options if one.required and not set(one.opts) & set(old)]


def python(*words, **options):
    result = subprocess.run([sys.executable, *words], capture_output=True, text=True, **options)
    assert (result.returncode, result.stderr) == (0, "")
    return result.stdout


@pytest.mark.parametrize("path", [path for path in MODULES if is_host(path) and "." in path])
def test_a_path_gives_the_module_itself_and_no_copy(path):
    module = module_at(path)
    package, _, child = path.rpartition(".")
    assert getattr(__import__(package, fromlist=[child]), child).__file__ == module.__file__
    twins = {
        id(other) for other in list(sys.modules.values()) if vars(other).get("__file__") == module.__file__
    }
    assert twins <= {id(module)} and module.__spec__.name == module.__name__


@pytest.mark.parametrize(
    "code",
    [
        "import sunward_tools.emulator.pico as old; import sunward_dev.emulator.pico as new",
        "from sunward_tools.bench import judge as old; import sunward_tools.sun.judge as new",
        "from sunward_tools.install import mip as old; import sunward_dev.mip as new",
        "import sunward_tools.config; old = sunward_tools.kits; import sunward_tools.config.kits as new",
    ],
)
def test_an_old_path_works_as_a_programs_first_import(code):
    assert python("-c", code + "; print(old is new)") == "True\n"


def test_each_script_is_found_as_python_m_finds_it():
    code = """
import sys
from importlib.util import find_spec
for name in sys.argv[1:]:
    if find_spec(name).submodule_search_locations is not None:
        name += ".__main__"
    print(find_spec(name).loader.get_code(name).co_filename)
"""
    files = dict(zip(SCRIPTS, python("-c", code, *SCRIPTS).splitlines(), strict=True))
    for record in released().values():
        assert len({files[name] for name in record["scripts"]}) == len(record["scripts"])


@pytest.mark.parametrize("script", gathered("script_flags"))
def test_a_script_keeps_its_flags(script):
    shown = re.findall(r"--[\w-]+", python("-m", script, "--help"))
    assert {flag for flags in gathered("script_flags")[script] for flag in flags} <= set(shown)


def test_a_module_needs_no_package_for_developers_that_it_did_not_need_in_its_release():
    lacking = lacking_for_users(filter(is_host, MODULES))
    for commit, record in released().items():
        excused = FOR_DEVELOPERS_IN_19BFB98 if commit == "19bfb98" else record["for_developers"]
        new = [
            f"{path} needs {package}"
            for path in record["modules"]
            for package in lacking.get(path, ())
            if package not in excused.get(path, ())
        ]
        assert not new, f"unlike in {commit}: {', '.join(new)}"


def test_a_moved_script_runs(tmp_path):
    python("-m", "sunward_tools.install.mip", cwd=tmp_path)
    assert "sunward/app.py" in (tmp_path / "package.json").read_text()


def test_a_path_that_never_was_is_not_found():
    assert find_spec("sunward_tools.emulator.nothing") is None
    assert not hasattr(module_at("sunward_tools"), "nothing")
