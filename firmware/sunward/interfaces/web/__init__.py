"""[web]: the phone page. docs/phone.md has its routes, its limits, and why it does not use microdot."""

if False:
    from typing import Any

    from sunward._schema import Settings
    from sunward.interfaces.web._page import Page


def build(settings: "Settings", tracker: "Any") -> "Page":
    from sunward.interfaces.web._page import Page

    return Page(settings, tracker)
