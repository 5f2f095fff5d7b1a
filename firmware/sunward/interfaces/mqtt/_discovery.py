"""The message by which Home Assistant learns of the device. Its texts are long: short ones stay as names."""

if False:
    from typing import Any

    from sunward._schema import Table

_DEVICE = (
    '{"device":{"identifiers":["sunward-@"],"name":"@","manufacturer":"Sunward","model":"Solar tracker"},'
    '"origin":{"name":"Sunward"},"availability_topic":"sunward/@/available","components":{%s}}'
)
_ENTITY = '"%s":{"unique_id":"sunward-@-%s","name":"%s",%s}'
_READ = '"platform":"%s","state_topic":"sunward/@/status","value_template":"{{%s}}"%s'
_PRESS = '"platform":"button","command_topic":"sunward/@/command","payload_press":"%s"'
_MEASURED = ',"state_class":"measurement","suggested_display_precision":1,"unit_of_measurement":"%s"'
_DEGREES = "\\u00b0"

# When it applies; its key; its name; its kind; its value; its unit; its device class.
_READINGS = """\
;state;State;sensor;value_json.state;;
;fault;Fault;sensor;value_json.fault or 'ok';;
;problem;Problem;binary_sensor;'ON' if value_json.fault or value_json.warnings else 'OFF';;problem
;wind_hold;Wind hold;binary_sensor;'ON' if 'wind' in value_json.holds else 'OFF';;
;axis1;Axis 1;sensor;value_json.axes[0];degrees;
axis2;axis2;Axis 2;sensor;value_json.axes[1];degrees;
;sun_azimuth;Sun azimuth;sensor;value_json.sun[0] if value_json.sun else None;degrees;
;sun_elevation;Sun elevation;sensor;value_json.sun[1] if value_json.sun else None;degrees;
wind;wind;Wind;sensor;value_json.wind;m/s;wind_speed
remote_wind;remote_wind;Remote wind;sensor;value_json.remote_wind;;
supply;supply;Supply;sensor;value_json.supply;V;voltage"""


def message(table: "Table", tracker: "Any") -> tuple[str, str, bool]:
    """Its topic, its payload, and that it is retained."""
    present = ["", "axis%d" % len(tracker.axes)]
    for watcher in tracker.watchers:
        present += getattr(watcher, "readings", ())
    entities = []
    for row in _READINGS.split("\n"):
        needs, key, name, platform, value, unit, kind = row.split(";")
        if needs in present:
            more = _MEASURED % unit.replace("degrees", _DEGREES) if unit else ""
            more += ',"device_class":"%s"' % kind if kind else ""
            entities.append(_ENTITY % (key, key, name, _READ % (platform, value, more)))
    for command in "stow resume cleaning snow".split():
        if command in table["commands"]:
            entities.append(_ENTITY % (command, command, command[0].upper() + command[1:], _PRESS % command))
    topic = "%s/device/sunward-%s/config" % (table["discovery_prefix"], table["name"])
    return topic, (_DEVICE % ",".join(entities)).replace("@", table["name"]), True
