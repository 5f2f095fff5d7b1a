"""The report in Chromium, with its network switched off."""

from pathlib import Path

import numpy as np
import pytest
from playwright.sync_api import expect, sync_playwright
from support.command import SITE, sunward

from sunward_dev import runtimes
from sunward_tools.simulation.energy import ClearSky
from sunward_tools.simulation.geometry import directions

NAME = '<img src=x onerror=alert(1)> $title & "mine".toml'


@pytest.fixture(scope="module")
def browser():
    path = runtimes.browser()
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=["--disable-gpu", "--disable-quic"])


@pytest.fixture
def open_report(browser):
    page, trouble = browser.new_context(offline=True).new_page(), []
    page.on("pageerror", lambda error: trouble.append(error))
    page.on("console", lambda message: trouble.append(message.text))
    page.on("request", lambda request: request.url.endswith("out.html") or trouble.append(request.url))

    def simulate(*arguments):
        sunward("simulate", *arguments, "--no-plot", "--report", "out.html")
        page.goto(Path("out.html").resolve().as_uri())
        return page

    yield simulate
    page.close()
    assert not trouble


def test_a_day(open_report):
    Path(NAME).write_text(SITE)
    page = open_report(NAME, "--start", "2026-06-21T07:00Z")
    assert page.inner_text("h1").startswith(NAME) and page.locator("img").count() == 0
    assert all(
        page.locator(f"#{part} svg").is_visible() for part in "sky mount angles methods energy".split()
    )

    def at(minute):
        page.fill("#time", str(minute))
        return page.inner_text("#readout"), page.get_attribute("#panel", "points"), page.is_visible("#sun")

    night, morning = at(0), at(480)
    assert "00:00 UTC-07:00" in night[0] and "08:00 UTC-07:00, tracking" in morning[0]
    assert night[1] != morning[1] and (night[2], morning[2]) == (False, True)
    page.click("#play")
    expect(page.locator("#readout")).not_to_contain_text("08:00 UTC")

    worst = [float(row.split("\t")[-1][:-1]) for row in page.locator("#methods tr").all_inner_texts()[1:]]
    assert 0.8 > worst[0] > 0.013 > worst[1] > 0.0001 > worst[2]
    gains = [float(row.split("\t")[-1][:-1]) for row in page.locator("#energy tr").all_inner_texts()[2:]]
    assert 20 < gains[0] < gains[1] < 90


def test_polar_night(open_report):
    page = open_report("--lat", 80, "--lon", 0, "--start", "2026-12-21T00:00Z")
    assert "not up" in page.inner_text("#energy") and "parked" in page.inner_text("#readout")


def test_a_heliostat_shows_its_beam(open_report):
    Path("tracker.toml").write_text(SITE + '[mount]\ntype = "heliostat"\ntarget_offset = [3, 4, 1]\n')
    assert open_report("tracker.toml", "--start", "2026-06-21T18:00Z", "--days", 0.1).is_visible("#beam")


def test_at_an_equinox_the_best_fixed_panel_is_tilted_by_about_the_latitude():
    sky = ClearSky({"latitude": -35, "longitude": 0, "altitude": 0}, 1773964800 + 600 * np.arange(144))
    azimuth, elevation = directions(sky.best_fixed())
    assert min(azimuth, 360 - azimuth) < 2 and 90 - elevation == pytest.approx(35, abs=2)
