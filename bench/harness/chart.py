"""Draws the headline figures as an SVG: how many times faster pgbatis is, on a logarithmic axis."""

import math
from dataclasses import dataclass
from html import escape

WIDTH = 820
LABELS = 380  # the width of the text on the left
ROW = 26
TOP = 50
TICKS = [0.125, 0.25, 0.5, 1, 2, 4, 8, 16, 32]


@dataclass(frozen=True)
class Bar:
    work: str
    rival: str
    speedup: float


def x_of(speedup: float) -> float:
    clamped = min(max(speedup, TICKS[0]), TICKS[-1])
    return LABELS + (WIDTH - LABELS - 30) * math.log(clamped / TICKS[0]) / math.log(TICKS[-1] / TICKS[0])


def text(x: float, y: float, content: str, anchor: str = "start") -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" text-anchor="{anchor}">{escape(content)}</text>'


def draw_bar(bar: Bar, y: int) -> list[str]:
    left, right = sorted((x_of(1), x_of(bar.speedup)))
    colour = "#336791" if bar.speedup >= 1 else "#c0703c"
    return [
        text(10, y + 14, f"{bar.work}, against {bar.rival}"),
        f'<rect x="{left:.0f}" y="{y}" width="{max(right - left, 1):.0f}" height="18" fill="{colour}"/>',
        text(right + 5, y + 14, f"{bar.speedup:.2g}x" if bar.speedup < 1 else f"{bar.speedup:.1f}x"),
    ]


def draw(bars: list[Bar]) -> str:
    bottom = TOP + ROW * len(bars)
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {bottom + 10}"'
        ' font-family="sans-serif" font-size="13">',
        '<rect width="100%" height="100%" fill="white"/>',
        text(x_of(2), 18, "Speed of pgbatis; above 1 it is faster", "middle"),
    ]
    for tick in TICKS:
        x = f"{x_of(tick):.0f}"
        parts.append(f'<path d="M{x} {TOP - 6}V{bottom}" stroke="{"#444" if tick == 1 else "#ddd"}"/>')
        parts.append(text(x_of(tick), TOP - 10, f"{tick:g}" if tick >= 1 else f"1/{1 / tick:g}", "middle"))
    for number, bar in enumerate(bars):
        parts += draw_bar(bar, TOP + ROW * number)
    return "\n".join([*parts, "</svg>", ""])
