"""The sequences alone, without the rest of `make endurance`."""

import click

from sunward_dev.bench._sequences.batches import BATCH, run_all


@click.command()
@click.option("--count", type=click.IntRange(1), default=10000, show_default=True)
@click.option(
    "--seed", default=1, show_default=True, help=f"The first; each {BATCH} sequences take the next."
)
@click.option("--jobs", type=click.IntRange(1), help="Processes at once.  [default: one for each core]")
@click.option(
    "--shrink/--no-shrink", default=True, help="Shorten a sequence that fails, which takes minutes."
)
def main(count: int, seed: int, jobs: int | None, shrink: bool) -> None:
    """Draw sequences of faults, resets, commands and weather, and check the safety rules in each."""
    raise SystemExit(not run_all(count, seed, shrink, jobs))


if __name__ == "__main__":
    main()
