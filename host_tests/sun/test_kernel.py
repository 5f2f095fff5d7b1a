import math
import random
import re
import shutil
from fractions import Fraction

import mpy_cross
import pytest

from sunward.sun import _kernel_plain, _spa_tables
from sunward_tools.tables.modules import SUN_FOLDER
from sunward_tools.tables.packing import pack_motion
from sunward_tools.tables.terms import Motion, published_series


def test_times_cosine():
    generator = random.Random(1)
    corners = [quarter * 2**28 + off for quarter in range(-4, 5) for off in (-1, 0, 1)]
    for angle in corners + [generator.randrange(-(2**30), 2**30) for _ in range(3000)]:
        for value in (2**29, -(2**29), generator.randrange(-(2**29), 2**29)):
            expected = value * math.cos(math.tau * angle / 2**30)
            assert abs(_kernel_plain.times_cosine(value, angle) - expected) < 16


def test_direction():
    generator = random.Random(4)
    corners = [eighth * math.tau / 8 + off for eighth in range(8) for off in (-1e-8, 0, 1e-8)]
    for angle in corners + [generator.uniform(0, math.tau) for _ in range(3000)]:
        x, y = round(2**29 * math.cos(angle)), round(2**29 * math.sin(angle))
        expected = math.atan2(y, x) / math.tau * 2**30
        assert abs((_kernel_plain.direction(x, y) - expected + 2**29) % 2**30 - 2**29) < 6


# Table A5.1, in 1e-8 radians or astronomical units.
EXAMPLE_SUMS = {
    "LONGITUDE": (172067561.526586, 628332010650.051147, 61368.682493, -26.902819, -121.279536, -0.999999),
    "LATITUDE": (-176.502688, 3.067582),
    "RADIUS": (99653849.037796, 100378.567146, -1140.953507, -141.115419, 1.232361),
}


@pytest.mark.parametrize(
    ("name", "power"), [(name, power) for name, sums in EXAMPLE_SUMS.items() for power in range(len(sums))]
)
def test_the_examples_separate_sums(name, power):
    # The kernel never holds one sum alone, so cut its block out of the table and mark it as the last.
    table = getattr(_spa_tables, name)
    while table[7] != power:
        table = table[8 + 13 * table[4] + 8 * table[5] + 6 * table[6] :]
    days, second = divmod(1066419030 + 67 - 946728000, 86400)  # from J2000, in terrestrial time
    found = _kernel_plain.sum_series(table[:7] + b"\0" + table[8:], days, second * 2**30 // 86400, 0)

    expected = EXAMPLE_SUMS[name][power]
    if name == "LONGITUDE" and power < 2:
        expected -= (175347046, 628331966747)[power]  # the mean motion, which is kept out of the series
    # The kernel's time is in units of four millennia.
    expected *= 1e-8 * 4**power * (2**27 if name == "RADIUS" else 2**30 / math.tau)
    # The cosine of a middle term is good to 2e-4 and that of a small one to 2e-2. These errors are
    # independent, and a sum of each amplitude's bound in squares is several deviations. Two more units
    # are for rounding the amplitudes and the sum. A unit is 3.4e-7 degrees, or 7.5e-9 AU.
    middle_at = 8 + 13 * table[4]
    small_at = middle_at + 8 * table[5]
    bounds = [2e-4 * int.from_bytes(table[at + 6 : at + 8], "little") for at in range(middle_at, small_at, 8)]
    bounds += [2e-2 * table[small_at + 6 * term + 5] for term in range(table[6])]
    assert found == pytest.approx(expected, abs=2 + math.hypot(*bounds))


def test_angle_at_loses_nothing_over_four_thousand_years():
    generator = random.Random(2)
    for _ in range(1000):
        rate = Fraction(generator.randrange(2**44), 2**46)
        days, fraction = generator.randrange(-1_462_000, 1_462_000), generator.randrange(2**30)
        expected = (Fraction(1, 8) + rate * (days + Fraction(fraction, 2**30))) * 2**30
        found = _kernel_plain.angle_at(pack_motion(Motion(0.125, float(rate))), days, fraction)
        assert abs((found - expected + 2**29) % 2**30 - 2**29) < 5


@pytest.mark.parametrize("kernel", ["_kernel_viper", "_kernel_plain"])
def test_micropython_gives_cpythons_integers(micropython, kernel):
    generator = random.Random(3)
    days = [-1_460_971, 1_461_336, 0, -1] + [generator.randrange(-1_460_000, 1_460_000) for _ in range(60)]
    cases = [(day, generator.randrange(2**30), day * 367) for day in days]
    expression = f"""[
        [k.angle_at(t.MEAN_SIDEREAL, day, part), k.times_cosine(time, part), k.times_cosine(1 << 29, time)]
        + [k.direction(time, (part >> 1) - (1 << 28)), k.direction(0, 0), k.along(time, day, part)]
        + [k.sum_series(getattr(t, name), day, part, time) for name in {list(published_series())}]
        for day, part, time in {cases}
    ]"""
    if kernel == "_kernel_viper" and "True" in micropython.run(
        "try:\n exec('@micropython.viper\\ndef f(): pass')\nexcept SyntaxError:\n print(True)"
    ):
        pytest.skip("this MicroPython has no native emitter")
    printed = micropython.run(f"from sunward.sun import {kernel} as k, _spa_tables as t\nprint({expression})")
    assert printed.strip() == str(eval(expression, {"k": _kernel_plain, "t": _spa_tables}))


def compile_kernel(architecture, output):
    return mpy_cross.run(
        f"-march={architecture}", "-o", str(output), str(SUN_FOLDER / "_kernel_viper.py")
    ).wait()


@pytest.mark.parametrize("architecture", ["armv6m", "armv7emsp", "xtensawin", "rv32imc"])
def test_it_compiles_for(architecture, tmp_path):
    assert compile_kernel(architecture, tmp_path / "kernel.mpy") == 0


def test_the_picos_code_fetches_no_constant_that_freezing_would_misalign(tmp_path):
    # An ldr from pc, then a branch over the word. A function's count of arguments is fetched so too,
    # but only to word the error for a wrong call.
    fetch = re.compile(rb"\x00[\x48-\x4f]\x01\xe0(?!([\x02-\x08]\x00)\1)")
    compile_kernel("armv6m", tmp_path / "kernel.mpy")
    assert not fetch.search((tmp_path / "kernel.mpy").read_bytes())
    (tmp_path / "big.py").write_text("@micropython.viper\ndef f(x: int) -> int:\n    return x + 123456789")
    mpy_cross.run("-march=armv6m", str(tmp_path / "big.py")).wait()
    assert fetch.search((tmp_path / "big.mpy").read_bytes())


@pytest.mark.parametrize("fault", ["missing", "no native emitter", "another processor"])
def test_the_plain_kernel_steps_in(micropython, tmp_path, fault):
    sun = shutil.copytree(SUN_FOLDER, tmp_path / "sunward" / "sun")
    shutil.copy(SUN_FOLDER.parent / "__init__.py", sun.parent)
    viper = sun / "_kernel_viper.py"
    if fault == "no native emitter":  # to such a port, viper is an unknown decorator like this one
        viper.write_text(viper.read_text().replace("micropython.viper", "micropython.unknown"))
    else:
        viper.unlink()
    if fault == "another processor":
        compile_kernel("xtensawin", viper.with_suffix(".mpy"))
    code = f"""
import sys
sys.path.insert(0, {str(tmp_path)!r})
from sunward.sun import Site, spa
print("sunward.sun._kernel_plain" in sys.modules, spa.position(1066419030, Site(39.742476, -105.1786), 67)[0])
"""
    plain, azimuth = micropython.run(code).split()
    assert plain == "True"
    assert float(azimuth) == pytest.approx(194.34024, abs=1e-4)
