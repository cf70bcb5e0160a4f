"""Draws a plot as SVG with Matplotlib. No text from a file reaches it, only numbers."""

import io
import re
import warnings
from functools import cache

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import EngFormatter, MaxNLocator

from ibis_harness.check.model_page.sheets import Picture

# For typ, min and max. The page's legend has the same, and the dashes serve without the colours.
COLOURS = ("#1b1f24", "#0072b2", "#009e73")
DASHES = ("-", (0, (5, 1.5)), (0, (4, 1.2, 1, 1.2)))
MARKS = {"error": "#c1121f", "warning": "#d55e00", "note": "#6b5b95"}
_GUIDE = "#8a8f98"


@cache
def _axes() -> tuple[Figure, Axes]:
    """One figure serves for all plots, as making it takes longer than drawing one."""
    figure = Figure(figsize=(4.2, 2.8))
    axes = figure.add_axes((0.155, 0.15, 0.81, 0.81))
    axes.grid(color="#e6e8eb", linewidth=0.6)
    axes.spines[["top", "right"]].set_visible(False)
    axes.tick_params(length=0)
    axes.margins(0.05, 0.09)
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10]))
    axes.xaxis.set_label_coords(0.5, -0.1)
    axes.yaxis.set_label_coords(-0.15, 0.5)
    return figure, axes


def svg(picture: Picture) -> str:
    """An `svg` element to stand in a page."""
    stream = io.StringIO()
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "ibis", "font.size": 8}):
        figure, axes = _axes()
        for each in (*axes.lines, *axes.texts):
            each.remove()
        try:
            with warnings.catch_warnings(action="error", category=RuntimeWarning):
                _draw(axes, picture)
                figure.savefig(stream, format="svg", metadata={"Date": None})
        except (ValueError, ArithmeticError, RuntimeWarning):
            _axes.cache_clear()
            return "<p>Its numbers are too large to draw.</p>"
    text = stream.getvalue()
    # A page needs no prologue or namespace, and the ids of the groups would recur in it.
    text = re.sub(r'(?s)<metadata>.*?</metadata>| xmlns[:\w]*="[^"]*"', "", text)
    text = re.sub(r'(?s)<style.*?</style>|(?<=<g) id="[^"]*"|font-family: [^;"]*;?', "", text)
    return re.sub(r"(?<=\.\d\d)\d{4}(?=[ \n\"])|\n +", "", text[text.index("<svg") :])


def _draw(axes: Axes, picture: Picture) -> None:
    plot = picture.plot
    for trace in plot.traces:
        colour, dashes = COLOURS[trace.corner or 0], DASHES[trace.corner or 0]
        axes.plot(trace.x, trace.y, color=colour, linestyle=dashes, linewidth=1.2)
    for guide in plot.guides:
        colour = _GUIDE if guide.corner is None else COLOURS[guide.corner]
        axes.plot(guide.x, guide.y, color=colour, linestyle=":", linewidth=1)
        if guide.label:
            end = (guide.x[-1], guide.y[-1])
            axes.annotate(guide.label, end, color="#555a63", ha="center", va="bottom", size=7)
    for index, mark in enumerate(picture.spots):
        colour, (x, y) = MARKS[mark.severity], zip(*mark.points, strict=True)
        axes.plot(x, y, color=colour, marker="o", fillstyle="none", linestyle="", mew=1.5)
        # Marks often share a point, so their numbers take turns around it.
        axes.annotate(
            str(mark.number),
            mark.points[0],
            xytext=((-14, 10), (-14, -15), (10, 10), (10, -15))[index % 4],
            textcoords="offset points",
            color="white",
            weight="bold",
            bbox={"boxstyle": "round,pad=0.25", "color": colour},
        )
    for axis, (label, unit) in ((axes.xaxis, plot.x_axis), (axes.yaxis, plot.y_axis)):
        axis.set_major_formatter(EngFormatter(unit))
        axis.set_label_text(label)
    axes.relim()
    axes.autoscale()
