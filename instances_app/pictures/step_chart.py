"""A step chart with labelled points."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from django.utils.safestring import SafeString

from instances_app.pictures import svg

WIDTH, HEIGHT = 640, 340
LEFT, RIGHT, TOP, BOTTOM = 76, 620, 30, 290
LABEL_SPACING, LINE = 36, 18
STYLES = Path(__file__).parents[1] / "static/pdsite/chart.css"


class Sample(NamedTuple):
    x: float
    y: float
    hint: str = ""  # a sample with a hint is drawn as a dot
    label: str = ""


@dataclass(frozen=True)
class Series:
    name: str
    style: str
    samples: Sequence[Sample]
    stepped: bool = True  # otherwise dots alone


@dataclass(frozen=True)
class Chart:
    title: str
    parts: list[str]
    series: list[Series]  # for the legend

    @property
    def svg(self) -> SafeString:
        return svg.picture("chart", WIDTH, HEIGHT, self.title, self.parts)

    def as_file(self) -> str:
        """An SVG document that stands alone, with its styles and its legend inside."""
        legend = [_key(one, HEIGHT + LINE * row) for row, one in enumerate(self.series, 1)]
        height = HEIGHT + LINE * (len(legend) + 1)
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" class="chart" width="{WIDTH}" '
            f'height="{height}" viewBox="0 0 {WIDTH} {height}" font-family="sans-serif">'
            f"{svg.title(self.title)}<style>{STYLES.read_text()}</style>"
            f'<rect width="{WIDTH}" height="{height}" fill="#fff"/>'
            f"{''.join(self.parts + legend)}</svg>\n"
        )


def step_chart(
    title: str,
    series: Sequence[Series],
    x_title: str,
    y_title: str,
    *,
    x_range: tuple[float, float],
    y_range: tuple[float, float] | None = None,
    years: bool = False,
) -> Chart | None:
    """Each stepped series keeps its last value to the right edge. None when all are empty."""
    drawn = [one for one in series if one.samples]
    if not drawn:
        return None
    x = svg.Scale(*x_range, LEFT, RIGHT)
    y = svg.Scale(*(y_range or _padded([s.y for one in drawn for s in one.samples])), BOTTOM, TOP)
    parts = [
        svg.path("grid", "".join(f"M{LEFT},{y(tick):.1f}H{RIGHT}" for tick in y.ticks())),
        svg.path("axis", f"M{LEFT},{BOTTOM}H{RIGHT}"),
        svg.text("middle", (LEFT + RIGHT) / 2, HEIGHT - 6, x_title),
        svg.text("name", 4, 16, y_title),
        *(svg.text("end", LEFT - 8, y(tick) + 4, f"{tick:,.10g}") for tick in y.ticks()),
    ]
    for tick in x.ticks(6, (1,) if years else ()):
        label = f"{tick:.0f}" if years else f"{tick:,.10g}"
        parts.append(svg.text("middle", x(tick), BOTTOM + 20, label))
    parts += [_draw(one, x, y) for one in drawn]
    return Chart(title, parts, drawn)


def _key(series: Series, y: float) -> str:
    stroke = svg.path("line", f"M{LEFT},{y - 4}h28")
    mark = stroke if series.stepped else svg.path("point", svg.dot((LEFT + 14, y - 4)))
    return f'<g class="{series.style}">{mark}</g>{svg.text("name", LEFT + 36, y, series.name)}'


def _padded(values: list[float]) -> tuple[float, float]:
    low, high = min(values), max(values)
    margin = max((high - low) / 10, abs(high) / 1000) or 1.0
    return low - margin, high + margin


def _draw(series: Series, x: svg.Scale, y: svg.Scale) -> str:
    points = [(x(sample.x), y(sample.y)) for sample in series.samples]
    parts = []
    if series.stepped:
        steps = "".join(f"H{across:.1f}V{down:.1f}" for across, down in points[1:])
        parts.append(svg.path("line", f"{svg.line(points[:1])}{steps}H{RIGHT}", series.name))
    # Labels are placed from the right, so that where they would collide the latest one stays.
    free = float("inf")
    for sample, (across, down) in zip(reversed(series.samples), reversed(points), strict=True):
        if sample.hint:
            parts.append(svg.path("point", svg.dot((across, down)), sample.hint))
        if sample.label and across < free:
            parts.append(
                svg.text(
                    "note", min(across + 5, WIDTH - 8 * len(sample.label)), down - 9, sample.label
                )
            )
            free = across - LABEL_SPACING
    return f'<g class="{series.style}">{"".join(parts)}</g>'
