import math
import random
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
