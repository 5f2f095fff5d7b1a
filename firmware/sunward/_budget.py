"""How much heap a tracker's settings need at their peak, and whether a board has that much.

The figures are bytes, fitted to the runs of `make memory`. docs/memory.md gives the method.
"""

import sys

from sunward import const
from sunward._modules import only_borrowed

if False:
    from sunward._schema import Settings

only_borrowed(__name__)

# An ESP32 can take more than this from ESP-IDF, but its Wi-Fi is then dead.
HEAPS = {"esp32": 112000, "esp32-s3": 128000, "esp32-c3": 128000, "rp2": 191000}
HEAP_WITH_PSRAM = const(2000000)  # the smallest that is fitted
MARGIN = const(8000)

_CORE = const(45000)
_CORE_OF_A_PICO = const(49000)  # it keeps more code at hand
_FROZEN_SHARE = 0.5  # the code and its names stay in flash
_OUTPUTS = {"step-direction": 4500, "dc": 7500}
_ABSOLUTE_SENSOR = const(4000)  # on an axis, and as much for a current sensor
_SPA = const(4000)
_SPA_IN_VIPER = const(6000)  # an ESP32 keeps machine code outside the heap
_ANY_INPUT = const(5500)
_INPUTS = {"wind": 1500, "stop": 500, "supply": 1700}
_TABLES = {"gps": 2000, "alignment": 1000, "wifi": 2500, "web": 12000}
# On an ESP32, these make way for a check of the settings.
_EXTRAS = {"mqtt": 11000, "ntp": 2500, "display": 3500, "buttons": 1000, "light": 7000}
# One job runs at a time: a check of the settings, or the largest of the others, such as calibrating.
_CHECKING = const(21000)
_OTHER_JOB = const(10000)


def expected_peak(settings: "Settings", is_frozen: bool = False) -> int:
    axes = [settings[name] for name in ("axis1", "axis2") if name in settings]
    is_esp32 = settings["system"]["chip"] != "rp2"
    always = (_CORE if is_esp32 else _CORE_OF_A_PICO) + _sum(_TABLES, settings) + _sum(_INPUTS, settings)
    always += _ANY_INPUT * any(name in settings for name in _INPUTS)
    always += sum(_OUTPUTS.get(output, 0) for output in {axis["output"] for axis in axes})
    for key in "feedback", "current_sensor":
        always += _ABSOLUTE_SENSOR * len({axis.get(key) for axis in axes} - {None, "pulses", "timed"})
    if settings["sun"]["method"] == "spa":
        always += _SPA if is_esp32 else _SPA + _SPA_IN_VIPER
    extras = _sum(_EXTRAS, settings)
    peak = always + extras + _OTHER_JOB
    if "web" in settings:
        peak = max(peak, always + (0 if is_esp32 else extras) + _CHECKING)
    return int(peak * _FROZEN_SHARE) if is_frozen else peak


def refusal(settings: "Settings", heap: int, is_frozen: bool = False) -> str:
    """Why they do not fit a heap of that size, and what would. Nothing if they do."""
    peak, most = expected_peak(settings, is_frozen), heap - MARGIN
    if peak <= most:
        return ""
    words = "these settings need about %d KB of memory, and the board has %d KB to give: " % (
        round(peak / 1000),
        most // 1000,
    )
    cures = _what_to_leave_out(settings, most, is_frozen)
    boards = "an ESP32-S3, " if heap < HEAPS["esp32-s3"] >= peak + MARGIN else ""
    return words + "leave out %s; or take %sa Pico W or an ESP32 with PSRAM" % (cures, boards)


def refuse_here(settings: "Settings", earlier: "Settings") -> None:
    """On the board itself. Raises ValueError, unless they at least need no more than the earlier ones."""
    try:
        is_frozen = bool(__import__("_sunward_files"))  # manifest.py makes that module
    except ImportError:
        is_frozen = False
    if reason := refusal(settings, _own_heap(settings["system"]["chip"]), is_frozen):
        try:
            is_no_worse = expected_peak(settings) <= expected_peak(earlier)
        except (KeyError, TypeError):  # those were typed by hand, and are not complete
            is_no_worse = False
        if not is_no_worse:
            raise ValueError(reason)


def _own_heap(chip: str) -> int:
    if sys.platform != "esp32":
        return HEAPS[chip]
    import esp32

    return HEAP_WITH_PSRAM if esp32.idf_heap_info(1 << 10) else HEAPS[chip]  # MALLOC_CAP_SPIRAM


def _sum(costs: dict[str, int], settings: "Settings") -> int:
    return sum(costs[name] for name in costs if name in settings)


def _what_to_leave_out(settings: "Settings", most: int, is_frozen: bool) -> str:
    """Each table that would be enough by itself. Never a safety input."""

    def fits_without(names: "list[str]") -> bool:
        rest = {name: settings[name] for name in settings if name not in names}
        return expected_peak(rest, is_frozen) <= most

    spare = [name for name in "light display buttons mqtt ntp gps web".split() if name in settings]
    if enough := [name for name in spare if fits_without([name])]:
        return "[%s]" % "] or [".join(enough)
    count = 2
    while count < len(spare) and not fits_without(spare[:count]):
        count += 1
    return "[%s]" % "] and [".join(spare[:count])
