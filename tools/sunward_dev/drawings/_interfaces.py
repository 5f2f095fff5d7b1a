"""Pictures of the displays and of the phone page, as the firmware itself draws them."""

from pathlib import Path

import numpy as np
from matplotlib.image import imsave
from playwright.sync_api import sync_playwright

from sunward_dev import runtimes
from sunward_dev.bench._live import NOON, LiveTracker
from sunward_tools import config
from sunward_tools.virtual.rig import Rig

_ZOOM = 3


def draw_displays(path: Path) -> None:
    """Tracking and in a fault, from the bytes on the bus."""
    pictures = []
    for has_time in True, False:
        with Rig(config.resolve({"site": config.GOLDEN, "display": {}}), NOON) as rig:
            if not has_time:
                rig.clock.lose_power()
            rig.run(30.5)
            pictures.append(np.pad(np.pad(rig.display.pixels(), 3), 2, constant_values=1))
    imsave(path, np.kron(np.hstack(pictures), np.ones((_ZOOM, _ZOOM))), cmap="gray")


def draw_page(path: Path) -> None:
    settings = config.resolve({"site": config.GOLDEN, "web": {"password": "open sesame"}})
    with LiveTracker(settings) as tracker, sync_playwright() as playwright:
        tracker.wait_until("tracking")
        tracker.wait_for_page()
        browser = playwright.chromium.launch(executable_path=runtimes.browser())
        page = browser.new_page(viewport={"width": 360, "height": 740}, timezone_id="America/Denver")
        page.goto(f"http://127.0.0.1:{tracker.port}/")
        page.fill("#password", settings["web"]["password"])
        page.click("#login button")
        page.wait_for_selector("#jogs button")
        page.screenshot(path=path)
