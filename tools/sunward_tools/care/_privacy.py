"""Takes out of a bug report what tells who or where its sender is.

Settings are shown only if they are known to be harmless, so that a key added later is left out by default.
"""

import json
import math
import re
from collections.abc import Iterator
from typing import Any

from sunward.settings import SCHEMA
from sunward_tools.config.kits import kit_names
from sunward_tools.config.toml_file import plain_key

HIDDEN = "(hidden)"

_SECRET_KEY = re.compile("ssid|pass|secret|token|key|user|name|host|server|topic|group|prefix")
_HIDDEN_KEYS = ("altitude", "pressure")  # with a map, a height narrows the site down
# An equatorial mount's angles come from the latitude, and people tilt other mounts by it.
_ROUNDED_KEYS = (
    "latitude longitude min max home far_end park stow cleaning snow axis_tilt surface_tilt".split()
)
_RATIO_KEYS = ("gear_ratio", "motor_gearing", "pulses_per_turn", "years")
_JSON_ENTRY = re.compile(
    r"""["']?([\w -]{1,40})["']?\s*[:=]\s*(?:"((?:[^"\\\n]|\\.)*)|'([^'\n]*)|([^\s,{}]+))"""
)

# A refusal ends with the value that it refuses.
_QUOTED_VALUE = re.compile(r"""\b(not|in|write) (?:["'\[{(]|-?\d).*""")
_ADDRESS = re.compile(r"\b\d+(?:\.\d+){3}\b")
# Coordinates, the sun's angles and those of an axis that follows it all have decimals.
_DECIMAL = re.compile(r"((?:slipped by|MicroPython|version) -?[\d.]+)|-?\d+\.\d+")


def _rules(table: dict[str, Any]) -> Iterator[tuple[str, Any]]:
    for key, rule in table.items():
        yield key, rule
        for further in rule[1].values() if isinstance(rule[1], dict) else ():
            yield from _rules(further)


def shown_settings(settings: dict[str, Any]) -> list[str]:
    """A line for each key. The settings need not be valid."""
    lines = []
    for name, table in settings.items():
        if isinstance(table, dict):
            rules = dict(_rules(SCHEMA.get(plain_key(name), {})))
            lines += [f"{name}.{key} = {_shown(plain_key(key), table[key], rules)}" for key in table]
            lines += [] if table else [f"{name} = {{}}"]
        else:
            known = table in kit_names() if name == "board" else name == "version" and type(table) is int
            lines.append(f"{name} = {json.dumps(table) if known else HIDDEN}")
    return lines


def _shown(key: str, value: Any, rules: dict[str, Any]) -> str:
    if key not in rules or key in _HIDDEN_KEYS:
        return HIDDEN
    default, reader = rules[key][:2]
    if value is None or value == default:
        return json.dumps(value)
    if key in _ROUNDED_KEYS:
        return f"about {round(value)}" if isinstance(value, int | float) and math.isfinite(value) else HIDDEN
    if isinstance(value, str):
        is_ratio = key in _RATIO_KEYS and re.fullmatch(r"[\d./:]+", value)
        harmless = bool(is_ratio or value == "LED" or isinstance(reader, dict) and value in reader)
    else:
        harmless = all(isinstance(item, int | float) for item in (value if type(value) is list else [value]))
    return json.dumps(value) if harmless and not _SECRET_KEY.search(key) else HIDDEN


def secrets_in(text: str) -> set[str]:
    """Names and passwords, in each way that a message may spell them. The JSON may be broken."""
    found = set()
    for key, *values in _JSON_ENTRY.findall(text):
        if _SECRET_KEY.search(key.lower()) and (written := "".join(values)):
            try:
                value = json.loads(f'"{written}"')
            except ValueError:
                value = written
            as_bytes = repr(value.encode(errors="replace"))[2:-1]
            found |= {written, value, json.dumps(value)[1:-1], ascii(value)[1:-1], as_bytes}
    return found


def scrubbed(line: str, secrets: set[str]) -> str:
    """A line of the log, or a message."""
    for secret in sorted(secrets, key=len, reverse=True):
        whole = re.escape(secret) if len(secret) > 3 else rf"(?<!\w){re.escape(secret)}(?!\w)"
        # The log cuts a long line short, which may leave the start of one.
        starts = [re.escape(secret[:length]) + "$" for length in range(4, min(len(secret), 120))]
        line = re.sub("|".join([whole, *starts]), "\0", line)
    line = _ADDRESS.sub("\0", _QUOTED_VALUE.sub("\\1 \0", line))
    return _DECIMAL.sub(lambda found: found[1] or "\0", line).replace("\0", HIDDEN)
