"""A kit's wiring diagram, drawn from the pins that the firmware will use."""

from typing import Any, NamedTuple

import schemdraw
from schemdraw import elements

from sunward.parts import axes_of

_ROW, _FONT = 0.6, 11
_BOARD_RIGHT, _PART_LEFT, _PART_RIGHT = 3.4, 6.6, 11.4
_SIGNAL, _POWER, _GROUND, _MOTOR = "#17507d", "#c0392b", "black", "#1e8449"


class Part(NamedTuple):
    name: str
    signals: list[tuple[str, int]]  # its terminal, and the board's pin
    others: list[tuple[str, str]]  # its terminal, and where that goes


def _actuator(axis: dict[str, Any]) -> list[Part]:
    bridge = [
        ("B+", "12 V supply, through the fuse"),
        ("B+", "GND, through 1000 µF"),
        ("VCC, R_EN, L_EN", "3V3"),
        ("RPWM", "GND, through 10 kΩ"),
        ("LPWM", "GND, through 10 kΩ"),
        ("B−, GND", "GND"),
        ("M+, M−", "motor, with 100 nF across it"),
    ]
    reed = [
        ("signal", "3V3, through 10 kΩ"),
        ("signal", "GND, through 100 nF"),
        ("signal", "one reed wire, through 1 kΩ"),
        ("other reed wire", "GND"),
    ]
    return [
        Part("IBT-2 H-bridge", [("RPWM", axis["in1_pin"]), ("LPWM", axis["in2_pin"])], bridge),
        Part("the actuator's reed switch", [("signal", axis["pulse_pin"])], reed),
    ]


def _light(settings: dict[str, Any]) -> Part:
    first, second = settings["light"]["pins"]
    feed = "3V3" if settings["system"]["chip"] == "rp2" else "3V3, through a 1N4148 diode"
    return Part(
        "light cells, for [light]",
        [("A, B", first), ("C, D", second)],
        [("other end of A, C", feed), ("other end of B, D", "GND")],
    )


def parts_of(settings: dict[str, Any]) -> list[Part]:
    clock, system = settings["clock"], settings["system"]
    bus = [("SDA", clock["sda_pin"]), ("SCL", clock["scl_pin"])]
    parts = [Part(clock["type"].upper() + " clock", bus, [("VCC", "3V3"), ("GND", "GND")])]
    for number, axis in enumerate(axes_of(settings), 1):
        if axis["output"] == "coils":
            signals = [(f"IN{at}", pin) for at, pin in enumerate(axis["coil_pins"], 1)]
            others = [("+", "5 V supply"), ("−", "GND"), ("socket", f"motor {number}")]
            parts.append(Part(f"ULN2003, axis {number}", signals, others))
        elif axis["output"] == "servo":
            others = [
                ("red", "5 V supply, 1000 µF to GND"),
                ("brown", "GND"),
                ("signal", "GND, through 10 kΩ"),
            ]
            parts.append(Part(f"servo, axis {number}", [("signal", axis["servo_pin"])], others))
        elif axis["output"] == "dc":
            parts += _actuator(axis)
        else:
            signals = [("STEP", axis["step_pin"]), ("DIR", axis["direction_pin"]), ("EN", axis["enable_pin"])]
            others = [
                ("VMOT", "12 V supply, 100 µF to GND"),
                ("VDD, RESET, SLEEP", "3V3"),
                ("MS1, MS2", "3V3"),
                ("EN", "3V3, through 10 kΩ"),
                ("MS3, both GND", "GND"),
                ("1A, 1B", f"motor {number}, one coil"),
                ("2A, 2B", f"motor {number}, the other coil"),
            ]
            parts.append(Part(f"A4988, axis {number}", signals, others))
        if axis["home_pin"] is not None:
            parts.append(Part(f"home switch, axis {number}", [("NO", axis["home_pin"])], [("COM", "GND")]))
    if "light" in settings:
        parts.append(_light(settings))
    if system["led_pin"] != "LED":
        near, far, rail = ("cathode", "anode", "3V3") if system["invert_led"] else ("anode", "cathode", "GND")
        parts.append(Part("LED", [(near, system["led_pin"])], [(far, f"{rail}, through 330 Ω")]))
    return parts


def pin_name(settings: dict[str, Any], pin: int) -> str:
    return f"{'GP' if settings['system']['chip'] == 'rp2' else 'GPIO'}{pin}"


def draw_wiring(settings: dict[str, Any], board_name: str) -> bytes:
    """As SVG. Supplies are named at each end and not drawn, so that no two wires cross."""
    drawing = schemdraw.Drawing(canvas="svg", show=False, fontsize=_FONT, lw=1.4, bgcolor="white", margin=0.4)

    def text(x: float, y: float, words: str, align: Any, colour: str = "black") -> None:
        drawing.add(
            elements.Label()
            .at((x, y))
            .theta(0)
            .label(words, halign=align, valign="center", color=colour, ofst=0)
        )

    def box(left: float, right: float, top: float, bottom: float, name: str) -> None:
        drawing.add(elements.Rect((left, top), (right, bottom), fill="#f3f5f7").at((0, 0)).theta(0).zorder(0))
        text((left + right) / 2, top - 0.7 * _ROW, name, "center")

    def wire(left: float, right: float, y: float, colour: str, ends: tuple[str, str]) -> None:
        drawing.add(elements.Line().at((left, y)).to((right, y)).color(colour))
        text(left - 0.15, y, ends[0], "right")
        text(right + 0.15, y, ends[1], "left", "black" if colour == _SIGNAL else colour)

    def colour_of(net: str) -> str:
        return (
            _GROUND if net.startswith("GND") else _MOTOR if net.startswith(("motor", "one reed")) else _POWER
        )

    top = 0.0
    for part in parts_of(settings):
        for row, (terminal, pin) in enumerate(part.signals):
            y = top - (row + 1.7) * _ROW
            wire(_BOARD_RIGHT, _PART_LEFT, y, _SIGNAL, (pin_name(settings, pin), terminal))
        for row, (terminal, net) in enumerate(part.others):
            wire(_PART_RIGHT, _PART_RIGHT + 0.7, top - (row + 1.7) * _ROW, colour_of(net), (terminal, net))
        bottom = top - (max(len(part.signals), len(part.others)) + 1.4) * _ROW
        box(_PART_LEFT, _PART_RIGHT, top, bottom, part.name)
        top = bottom - 0.7 * _ROW
    for row, (terminal, net) in enumerate(
        [("3V3", "3V3, to every 3V3 above"), ("GND", "GND, to every GND, and the supply's minus")]
    ):
        wire(_BOARD_RIGHT, _BOARD_RIGHT + 0.7, top - (row + 0.3) * _ROW, colour_of(net), (terminal, net))
    box(-0.6, _BOARD_RIGHT, 0, top - 2 * _ROW, board_name)
    # The library guesses a text's width, and wide fonts need more.
    drawing.add(elements.Line().right(0.9).at((drawing.get_bbox().xmax, 0)).color("white"))
    return bytes(drawing.get_imagedata("svg"))
