"""`make memory`: whether each tracker fits its chip, its peak, and the peak that sunward check expects."""

import os
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import click

from sunward._budget import expected_peak
from sunward_dev._memory import verdicts
from sunward_dev._memory.trackers import MUST_FIT, SAMPLES, Tracker


def _row(spare: int, tracker: Tracker) -> tuple[str, bool]:
    settings = tracker.settings()
    peak, chapter = verdicts.peak_of(settings, tracker.is_frozen)
    trouble = verdicts.trouble_with(settings, spare) if tracker in MUST_FIT else ""
    expected = expected_peak(settings, tracker.is_frozen)
    error = expected / peak - 1
    fit = "" if tracker not in MUST_FIT else "DOES NOT FIT: " + trouble if trouble else "fits"
    text = f"{tracker}: {peak:,} B in {chapter}; expected {expected:,} ({error:+.1%}); {fit}"
    return text.removesuffix("; "), not trouble and abs(error) <= 0.1


@click.command()
@click.argument("words", nargs=-1)
@click.option("--spare", default=0, help="Hold back so many bytes beyond the margin.")
def _main(words: tuple[str, ...], spare: int) -> None:
    """Run every tracker, or those whose descriptions have all of the WORDS."""
    chosen = [tracker for tracker in MUST_FIT + SAMPLES if all(word in str(tracker) for word in words)]
    verdict = True
    with ProcessPoolExecutor(os.cpu_count()) as pool:
        for text, is_good in pool.map(partial(_row, spare), chosen):
            click.echo(text)
            verdict &= is_good
    if not verdict:
        raise click.ClickException("a tracker does not fit, or its peak is not within 10% of the expected")


if __name__ == "__main__":
    _main()
