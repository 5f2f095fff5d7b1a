"""Stand-ins for machine.ADC, after each port's machine_adc.c. They add no noise of their own."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from sunward_tools.virtual.board import Board

_RP2_PINS = range(26, 30)
# Both converters' pins. The second converter is lost to Wi-Fi, which is not modelled.
_ESP32_PINS: "dict[str, Any]" = {
    "esp32": (0, 2, 4, 12, 13, 14, 15, 25, 26, 27, 32, 33, 34, 35, 36, 37, 38, 39),
    "esp32-s3": range(1, 21),
    "esp32-c3": range(6),
}
# For each attenuation, the millivolts that MicroPython's ESP32 quick reference calls linear.
_ESP32_RANGES = (100, 950), (100, 1250), (150, 1750), (150, 2450)


def adc_class(board: "Board") -> type:
    """For one boot."""
    return _rp2_class(board) if board.chip == "rp2" else _esp32_class(board)


def _as_u16(share: float) -> int:
    """Twelve bits, stretched so that the highest gives 65535."""
    count = max(0, min(4095, int(share * 4096)))
    return count << 4 | count >> 8


def _rp2_class(board: "Board") -> type:
    class ADC:
        def __init__(self, source: "Any") -> None:
            self._pin = _RP2_PINS[source] if source in (0, 1, 2, 3) else getattr(source, "id", source)
            if self._pin not in _RP2_PINS:
                raise ValueError("Pin doesn't have ADC capabilities")

        def read_u16(self) -> int:
            return _as_u16(board.volts_on(self._pin) / 3.3)

    return ADC


def _esp32_class(board: "Board") -> type:
    attenuations: dict[int, int] = {}  # a pin keeps its own when it is opened again

    class ADC:
        ATTN_0DB, ATTN_2_5DB, ATTN_6DB, ATTN_11DB = 0, 1, 2, 3

        def __init__(self, source: "Any", *, atten: int = -1) -> None:
            self._pin = getattr(source, "id", source)
            if self._pin not in _ESP32_PINS[board.chip]:
                raise ValueError("invalid pin")
            if atten not in (-1, 0, 1, 2, 3):
                raise ValueError("invalid atten")
            attenuations[self._pin] = attenuations.get(self._pin, 0) if atten == -1 else atten

        def read_uv(self) -> int:
            """Nothing is promised outside the linear range, so there it gives that range's end."""
            low, high = _ESP32_RANGES[attenuations[self._pin]]
            return 1000 * max(low, min(high, round(1000 * board.volts_on(self._pin))))

        def read_u16(self) -> int:
            low, high = _ESP32_RANGES[attenuations[self._pin]]
            return _as_u16((self.read_uv() / 1000 - low) / (high - low))

    return ADC
