"""`python -m sunward_dev.runtimes`: gets every runtime ready."""

import os

import click

from . import (
    BuildError,
    RuntimeUnavailable,
    _chips,
    _heap_model,
    _pico_w,
    broker,
    browser,
    emulator_engine,
    pico_image,
    unix_binary,
)


@click.command()
@click.option(
    "--browser",
    "with_browser",
    is_flag=True,
    help="Get what only the tests need too: Chromium, mosquitto, the Pico W and the model of the heap.",
)
@click.option("--chips", is_flag=True, help="Get the runtimes of `make chips` too.")
def _main(with_browser: bool, chips: bool) -> None:
    """Build the MicroPython runtimes and install the emulator, unless they are there already.

    One that this system cannot have is reported, and is an error only when CI=true.
    """
    steps = {"unix port": unix_binary, "Pico image": pico_image, "emulator": lambda: emulator_engine()[1]}
    if with_browser:
        steps |= {"browser": browser, "broker": broker}
        steps |= {"Pico W image": _pico_w.image, "test network": _pico_w.ip_command}
        steps |= {"model of the heap": _heap_model.heap_model}
    if chips:
        steps |= _chips.STEPS
    for name, get in steps.items():
        try:
            click.echo(f"{name}: {get()}")
        except RuntimeUnavailable as reason:
            if os.environ.get("CI") == "true":
                raise click.ClickException(str(reason)) from None
            click.echo(f"{name}: not available: {reason}")
        except BuildError as error:
            raise click.ClickException(str(error)) from None


if __name__ == "__main__":
    _main()
