"""Draws the sun's path, the panel's path and the error between them."""

from datetime import timezone, tzinfo

import matplotlib.dates
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.gridspec import SubplotSpec

from sunward_tools.simulation.geometry import directions
from sunward_tools.simulation.run import Stretch

SUN_COLOUR, PANEL_COLOUR = "#f2a900", "#17507d"


def draw(trace: Stretch, title: str, zone: tzinfo = timezone.utc) -> Figure:
    figure = Figure(figsize=(10, 4.2), dpi=100, layout="constrained")
    figure.suptitle(title, parse_math=False)
    grid = figure.add_gridspec(2, 2, width_ratios=(1, 1.5))
    plot_sky(figure, grid[:, 0], trace)
    plot_angles_and_error(figure, grid[0, 1], grid[1, 1], trace, zone)
    return figure


def plot_sky(figure: Figure, cell: SubplotSpec, trace: Stretch) -> None:
    tracking = trace.states == "tracking"
    sky = figure.add_subplot(cell, projection="polar", theta_offset=np.pi / 2, theta_direction=-1)
    azimuth, elevation = directions(trace.sun)
    up = elevation > 0
    sky.plot(np.radians(azimuth[up]), 90 - elevation[up], ".", color=SUN_COLOUR, markersize=9, label="sun")
    azimuth, elevation = directions(trace.pointing[tracking])
    sky.plot(np.radians(azimuth), 90 - elevation, ".", color=PANEL_COLOUR, markersize=1.5, label="panel")
    sky.set_xticks(np.radians([0, 90, 180, 270]), list("NESW"))
    sky.set_yticks([30, 60], ["60°", "30°"])
    sky.set_ylim(0, 90)
    sky.legend(loc="upper left", bbox_to_anchor=(-0.15, 1.08), frameon=False)


def plot_angles_and_error(
    figure: Figure, upper: SubplotSpec, lower: SubplotSpec, trace: Stretch, zone: tzinfo = timezone.utc
) -> None:
    tracking, times = trace.states == "tracking", trace.seconds.astype("datetime64[s]")
    angles = figure.add_subplot(upper, ylabel="axis angle (°)")
    for number, column in enumerate(trace.angles.T, 1):
        angles.plot(times, column, linewidth=1.2, label=f"axis {number}")
    angles.legend(frameon=False, loc="lower right", bbox_to_anchor=(1, 1), ncols=2, borderaxespad=0)
    angles.tick_params(labelbottom=False)

    error = figure.add_subplot(lower, sharex=angles, ylabel="pointing error (°)")
    error.plot(times[tracking], trace.error[tracking], ".", color=PANEL_COLOUR, markersize=2)
    error.set_ylim(bottom=0)
    label_times(error, zone)


def label_times(plot: Axes, zone: tzinfo = timezone.utc) -> None:
    locator = matplotlib.dates.AutoDateLocator(tz=zone)  # type: ignore[no-untyped-call]
    plot.xaxis.set_major_locator(locator)
    plot.xaxis.set_major_formatter(matplotlib.dates.ConciseDateFormatter(locator, tz=zone))  # type: ignore[no-untyped-call]
    plot.set_xlabel(str(zone))
