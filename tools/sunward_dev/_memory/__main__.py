"""`make memory`: whether each tracker fits its chip, its peak, and the peak that sunward check expects."""

import os
from concurrent.futures import ProcessPoolExecutor

import click

from sunward._budget import expected_peak
from sunward_dev._memory import verdicts
from sunward_dev._memory.trackers import MUST_FIT, SAMPLES, Tracker


def _row(tracker: Tracker) -> tuple[str, bool]:
    settings = tracker.settings()
    peak, chapter = verdicts.peak_of(settings)
    trouble = verdicts.trouble_with(settings) if tracker in MUST_FIT else ""
    error = expected_peak(settings) / peak - 1
    fit = "" if tracker not in MUST_FIT else "DOES NOT FIT: " + trouble if trouble else "fits"
    text = f"{tracker}: {peak:,} B in {chapter}; expected {expected_peak(settings):,} ({error:+.1%}); {fit}"
    return text.removesuffix("; "), not trouble and abs(error) <= 0.1


@click.command()
@click.argument("words", nargs=-1)
def _main(words: tuple[str, ...]) -> None:
    """Run every tracker, or those whose descriptions have all of the WORDS."""
    chosen = [tracker for tracker in MUST_FIT + SAMPLES if all(word in str(tracker) for word in words)]
    verdict = True
    with ProcessPoolExecutor(os.cpu_count()) as pool:
        for text, is_good in pool.map(_row, chosen):
            click.echo(text)
            verdict &= is_good
    if not verdict:
        raise click.ClickException("a tracker does not fit, or its peak is not within 10% of the expected")


if __name__ == "__main__":
    _main()
