"""Writes down a release's public names. The result is a promise: never record over it from later code.

With `git archive COMMIT` unpacked in RELEASE:

PYTHONPATH=RELEASE/firmware:RELEASE/tools:host_tests python host_tests/released/record.py > COMMIT.json
"""

import ast
import inspect
import json
import re
from contextlib import suppress
from pathlib import Path

import click
from support.broker import with_broker
from support.motors import ACS712, ADXL345, AS5600, INA219, INA226, MPU6050, POTENTIOMETER, QUADRATURE
from support.released import (
    EVERY_INPUT,
    EXAMPLES,
    is_host,
    lacking_for_users,
    module_at,
    settings_of,
    shape,
)
from support.trackers import rig, status, tell
from support.web import HOME, PASSWORD, with_page

import sunward
import sunward_dev
import sunward_tools
from sunward.parts import parts
from sunward_tools.cli import main
from sunward_tools.config.kits import kit_names
from sunward_tools.install.bundle import needed_sources

BOARD_ALONE = ["sunward_dev.bench.on_board.no_radio"]  # no program on a computer can import it
DC_OPTIONS = {
    "quadrature": QUADRATURE | INA219,
    "potentiometer": POTENTIOMETER | INA226 | {"driver": "relays"},
    "timed": ACS712 | {"feedback": "timed", "driver": "pwm-direction", "pwm_pin": 6, "direction_pin": 7},
    "as5600": AS5600,
    "mpu6050": MPU6050,
    "adxl345": ADXL345,
}
REMOTE = {"host": "10.0.0.5", "name": "roof", "commands": ["stow"], "wind_topic": "weather/wind"}
SETUPS = {
    **{kit: {"board": kit} for kit in kit_names()},
    **{path.stem: path.name for path in sorted(EXAMPLES.glob("*.toml"))},
    **{clock: {"clock": {"type": clock}} for clock in ("ds1307", "pcf8523", "pcf8563")},
    "every-input": {"board": "pico-stepdir", "sun": {"method": "spa"}, "alignment": {}, **EVERY_INPUT},
    "ntp": {
        "board": "pico-stepdir",
        "axis1": {"pulses": "timer", "speed": 900, "start_speed": 100},
        "sun": {"method": "noaa"},
        "clock": {"type": "internal"},
        "ntp": {"ssid": "roof", "password": "not a secret"},
    },
    **{f"dc-{name}": {"board": "pico-actuator", "axis1": axis} for name, axis in DC_OPTIONS.items()},
    **{kind: {"display": {"type": kind}, "buttons": {}} for kind in ("ssd1306", "sh1106", "hd44780")},
    "sensed-stepper": {"axis2": AS5600},
    "light": {"light": {}},
    "light-sleep": {"system": {"light_sleep": True}},
    "web": {"web": {"password": PASSWORD}},
    "mqtt": {"wifi": HOME, "mqtt": REMOTE},
    "outdoor-actuator": {
        "board": "pico-actuator",
        "axis1": INA226,
        "light": {},
        "display": {},
        "buttons": {},
        "wifi": HOME,
        "mqtt": REMOTE,
        **EVERY_INPUT,
    },
}


def dotted(file):
    return ".".join(Path(file).with_suffix("").parts).removesuffix(".__init__")


FILES = {
    dotted(file.relative_to(folder.parent)): file
    for folder in (Path(package.__file__).parent for package in (sunward, sunward_tools, sunward_dev))
    for file in sorted(folder.rglob("*.py"))
}


def public(path):
    return not any(word.startswith("_") for word in path.split("."))


def signature(thing):
    """As Python writes it, without types, and with a bare = for each default."""
    try:
        found = inspect.signature(thing).parameters.values()
    except ValueError:  # an exception that takes anything
        return "(*args)"
    bare = [
        one.replace(annotation=one.empty, default=one.empty if one.default is one.empty else ...)
        for one in found
    ]
    return str(inspect.Signature(bare)).replace("Ellipsis", "")


def defined(node):
    """The names that a module's or a class's own statements bind."""
    for child in ast.iter_child_nodes(node):
        if isinstance(child, ast.FunctionDef | ast.ClassDef):
            yield child.name, child
        elif isinstance(child, ast.Name) and isinstance(child.ctx, ast.Store):
            yield child.id, child
        elif isinstance(child, ast.alias) and child.asname == child.name:
            yield child.name, child
        elif not (isinstance(child, ast.If) and ast.unparse(child.test) in ("False", "TYPE_CHECKING")):
            yield from defined(child)


def own_names(path):
    return dict(defined(ast.parse(FILES[path].read_text("utf-8"))))


def attributes(cls):
    """Those that its own body declares, or sets on self."""
    node = own_names(cls.__module__)[cls.__name__]
    for inner in ast.walk(node):
        if isinstance(inner, ast.Attribute) and isinstance(inner.ctx, ast.Store):
            if ast.unparse(inner.value) == "self":
                yield inner.attr
    yield from (name for name, _ in defined(node))


def members(cls):
    """With all that it inherits, from a private class too."""
    found = {}
    for base in cls.__mro__:
        if base.__module__ in FILES:
            found = dict.fromkeys(attributes(base), "attribute") | found
            for name in vars(base):
                member = getattr(cls, name, None)
                if inspect.isfunction(member) or inspect.ismethod(member):
                    found[name] = signature(member)
                else:
                    found.setdefault(name, "attribute")
    return {name: kind for name, kind in found.items() if public(name) or name in ("__enter__", "__exit__")}


def names(path):
    module, found = module_at(path), {}
    own = dict.fromkeys(getattr(module, "__all__", ())) | own_names(path)
    for name, node in own.items():
        if public(name) and name != "TYPE_CHECKING" and hasattr(module, name):
            thing = getattr(module, name)
            function = inspect.isfunction(inspect.unwrap(thing)) and not isinstance(node, ast.Name)
            is_class = inspect.isclass(thing) and thing.__module__ in FILES
            found[name] = signature(thing) if function or is_class else "value"
            if is_class:
                found |= {f"{name}.{member}": kind for member, kind in members(thing).items()}
    return found


def flags(command):
    return {
        flag: {
            "words": 0 if getattr(one, "is_flag", False) else one.nargs,
            "required": one.required,
            "repeats": one.multiple,
            "choices": list(getattr(one.type, "choices", ())),
        }
        for one in command.params
        for flag in one.opts + one.secondary_opts
    }


def script_flags(scripts):
    """For each script that takes any, those that its --help shows."""
    found = {}
    for script in scripts:
        path = script + ".__main__" if script + ".__main__" in FILES else script
        if "@click." in FILES[path].read_text("utf-8"):
            (command,) = [one for one in vars(module_at(path)).values() if isinstance(one, click.Command)]
            found[script] = list(flags(command))
    return found


def console():
    with rig() as tracker:
        tracker.run(10)
        return [re.match(r"[a-z]+( [a-z]+)?", line)[0] for line in tell(tracker, "help")] + ["help", "?"]


def routes(is_set_up):
    """Each path that the page's code names is tried with each method. The shape of a JSON answer is kept."""
    code = "".join(file.read_text("utf-8") for path, file in FILES.items() if ".interfaces.web" in path)
    found = {}
    with with_page() as tracker:
        if not is_set_up:
            del tracker.flash.files["settings.json"]
        tracker.run(30)
        for path in ["/", *sorted(set(re.findall(r"/api/\w+", code)))]:
            for method, body in ("GET", None), ("POST", "?"):
                reply = tracker.lan.ask(path, body)
                if reply.status not in (404, 405):
                    kind = reply.header("Content-Type").split(";")[0]
                    keys = shape(json.loads(reply.text)) if kind == "application/json" else None
                    found[f"{method} {path}"] = {"type": kind, "shape": keys}
    return found


def mqtt():
    with with_broker(EVERY_INPUT, **REMOTE) as tracker:
        tracker.run(30)
        tracker.broker.command("stow")
        entities = json.loads(tracker.broker.on("/config")[0])["components"]
        return {
            "given": {"tables": EVERY_INPUT, **REMOTE},
            "topics": sorted({topic for topic, _, _ in tracker.broker.published}),
            "shape": shape(tracker.broker.status()),
            "entities": {one["unique_id"]: one["platform"] for one in entities.values()},
        }


def statuses():
    found = {}
    for name in "pico-28byj48", "outdoor-actuator":
        given = {table: keys for table, keys in SETUPS[name].items() if table not in ("wifi", "mqtt")}
        with rig(**given) as tracker:
            tracker.run(200)
            assert not status(tracker)["fault"], status(tracker)
            found[name] = {"given": given, "shape": shape(status(tracker))}
    return found


def loadable(roles):
    """A text that named nothing in the release is no promise."""
    found, load = {}, module_at("sunward.control").load
    for role, text in roles.items():
        with suppress(AttributeError):
            load(text)
            found[role] = text
    return found


def record():
    modules = [path for path in FILES if public(path) and path not in BOARD_ALONE]
    scripts = [
        path.removesuffix(".__main__")
        for path, file in FILES.items()
        if file.stem == "__main__" or re.search('(?m)^if __name__ == "__main__"', file.read_text("utf-8"))
    ]
    scripts = list(filter(public, scripts))
    setups = {}
    for name, given in SETUPS.items():
        chosen = settings_of(given)
        copied = [path for path in map(dotted, needed_sources(chosen)) if public(path)]
        setups[name] = {"given": given, "copied": " ".join(copied), "parts": loadable(parts(chosen))}
    return {
        "modules": {path: names(path) for path in modules},
        "for_developers": lacking_for_users(filter(is_host, modules)),
        "scripts": scripts,
        "script_flags": script_flags(scripts),
        "commands": {"": flags(main)} | {name: flags(command) for name, command in main.commands.items()},
        "console": console(),
        "status": statuses(),
        "routes": routes(True),
        "setup_routes": routes(False),
        "mqtt": {"roof": mqtt()},
        "setups": setups,
    }


if __name__ == "__main__":
    print(json.dumps(record(), indent=1))
