"""Builds what the optional tables name. Without them, not even this file's names take any heap."""

from sunward import storage
from sunward._modules import part

if False:
    from typing import Any

    from sunward._schema import Settings, Table
    from sunward.motion.axis import Axis
    from sunward.supervisor import Watcher
    from sunward.supervisor.tracker import Tracker


def restore(settings: "Settings", site: "Table") -> "Settings":
    """Puts the GPS's last fix in `site`. Gives the settings with the alignment that is in force."""
    if settings.get("gps", {}).get("site"):
        site.update({key: value for key, value in storage.load("site").items() if key in site})
    if "light" in settings:  # its fit must be in force before a stow that a reset cut short is taken up
        return dict(settings, alignment=part("supervisor.light", "_record").Record(settings).alignment())
    return settings


def stow(settings: "Settings", axes: "list[Axis]") -> "Any":
    """A function that corrects the stow for the alignment, if there is one."""
    from sunward.mounts._build import calibrated_stow

    limits = [axis.limits for axis in axes]
    return calibrated_stow(settings["mount"], limits, settings["site"]["latitude"], settings.get("alignment"))


def watchers(settings: "Settings", names: list[str], tracker: "Tracker", site: "Table") -> "list[Watcher]":
    found = [_watcher(name, settings, tracker, site) for name in names if name != "alignment"]
    if settings["site"]["latitude"] is None:
        from sunward.supervisor._hemisphere import watchers_for

        found += watchers_for(settings["mount"], settings["axis1"])
    return found


def _watcher(name: str, settings: "Settings", tracker: "Tracker", site: "Table") -> "Watcher":
    """A table is a sensor, a time source or a larger part, with a file or a package of its name."""
    table = settings[name]
    try:
        if interface := _file_in("interfaces", name):
            return interface.build(settings, tracker)  # type: ignore[no-any-return]
        if sensor := _file_in("sensors", name):
            from sunward.supervisor._guard import Guard

            return Guard(sensor.build(table), name)
        if source := _file_in("clocks", name):
            from sunward.clocks.sync import Sync

            return Sync(source.build(table), tracker.follower.clock, site if table.get("site") else None)
        if larger := _file_in("supervisor", name):
            return larger.build(settings, tracker)  # type: ignore[no-any-return]
        raise ValueError("the board lacks the files for [%s]: run sunward flash" % name)
    except (ValueError, OSError, ImportError) as error:
        from sunward.supervisor.unbuilt import _Missing

        return _Missing(str(error))


def _file_in(package: str, name: str) -> "Any":
    try:
        return part(package, name)
    except ImportError:
        return None
