"""The report's charts, as SVG."""

import io
from calendar import month_abbr
from datetime import timezone, tzinfo

import numpy as np
from matplotlib.figure import Figure

from sunward_tools.simulation.geometry import Array
from sunward_tools.simulation.harvest import Month
from sunward_tools.simulation.plot import (
    PANEL_COLOUR,
    SUN_COLOUR,
    label_times,
    plot_angles_and_error,
    plot_sky,
)
from sunward_tools.simulation.run import Stretch


def _figure(width: float, height: float) -> Figure:
    return Figure(figsize=(width, height), layout="constrained")


def _svg(figure: Figure) -> str:
    text = io.StringIO()
    figure.savefig(text, format="svg", metadata=dict.fromkeys(("Creator", "Date", "Format", "Type")))
    return text.getvalue()[text.getvalue().index("<svg") :]


def sky(trace: Stretch) -> str:
    figure = _figure(4.6, 4.4)
    plot_sky(figure, figure.add_gridspec()[0], trace)
    return _svg(figure)


def angles_and_error(trace: Stretch, zone: tzinfo = timezone.utc) -> str:
    figure = _figure(9.5, 4.2)
    grid = figure.add_gridspec(2)
    plot_angles_and_error(figure, grid[0], grid[1], trace, zone)
    return _svg(figure)


def lines(
    trace: Stretch,
    series: dict[str, Array],
    label: str,
    logarithmic: bool = False,
    zone: tzinfo = timezone.utc,
) -> str:
    figure = _figure(9.5, 3)
    plot = figure.add_subplot(ylabel=label)
    for name, values in series.items():
        plot.plot(trace.seconds.astype("datetime64[s]"), values, linewidth=1.2, label=name)
    if logarithmic and any(np.any(values > 0) for values in series.values()):
        plot.set_yscale("log")
    plot.legend(frameon=False, loc="lower right", bbox_to_anchor=(1, 1), ncols=3, borderaxespad=0)
    label_times(plot, zone)
    return _svg(figure)


def by_month(months: dict[tuple[int, int], Month]) -> str:
    figure = _figure(9.5, 3.2)
    plot, places = figure.add_subplot(ylabel="kWh/m²"), np.arange(len(months))
    tracker, fixed, stowing = np.array(
        [[each.tracker, each.fixed, each.stowing] for each in months.values()]
    ).T
    plot.bar(places - 0.2, tracker, 0.4, color=PANEL_COLOUR, label="this tracker")
    plot.bar(places - 0.2, stowing.clip(0), 0.4, bottom=tracker, color="#c0392b", label="lost to stowing")
    plot.bar(places + 0.2, fixed, 0.4, color=SUN_COLOUR, label="the best fixed panel")
    stride = -(-len(months) // 18)
    plot.set_xticks(places[::stride], [month_abbr[month] for _, month in months][::stride])
    plot.legend(frameon=False, loc="lower right", bbox_to_anchor=(1, 1), ncols=3, borderaxespad=0)
    return _svg(figure)
