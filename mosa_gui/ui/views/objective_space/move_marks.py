"""Draw the chains and the latest move over a plot."""

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from mosa_gui.arrays import Matrix, Vector
from mosa_gui.ui.model.scene import Scene
from mosa_gui.ui.widgets.drawing import (
    draw_arrow,
    draw_dots,
    draw_marks,
    draw_text,
    visible_area,
)
from mosa_gui.ui.widgets.legend import LegendEntry
from mosa_gui.ui.widgets.theme import DASHED, SOLID, theme

VERDICT_STYLES = {"candidate": ("", SOLID), "accepted": ("✓", SOLID), "rejected": ("✗", DASHED)}
MOST_RINGS = 60  # more chains than this are drawn small
STACKED = 5  # pixels, within which two rings look like one

# How the archive members that count in a move are marked: meaning, symbol and size.
MEMBER_MARKS = {
    "dominates current": ("worsening", "t", 15),
    "dominates candidate": ("rejected", "t1", 13),
    "dominated by candidate": ("candidate", "x", 13),
    "jump target": ("accepted", "p", 16),
}


def move_entries(scene: Scene) -> list[LegendEntry]:
    entries = [LegendEntry("current", "current"), LegendEntry("candidate", "candidate")][
        : 2 - scene.finished
    ]
    if scene.followed is not None:
        entries += [
            LegendEntry(f"{VERDICT_STYLES[f][0]} {f}", f, VERDICT_STYLES[f][1])
            for f in ("accepted", "rejected")
        ]
    return entries


def draw_move(painter: QPainter, scene: Scene, start: Vector, end: Vector) -> None:
    """Draw the arrow from the current solution to the candidate, in the colour of its fate.

    The tail is a dot, because a chain has one ring, which goes with an accepted move.
    """
    if scene.finished or not np.isfinite([start, end]).all() or np.abs(start).max() > 1e5:
        return
    sign, style = VERDICT_STYLES[scene.verdict_style]
    length = max(float(np.hypot(*(end - start))), 1e-9)
    along = (end - start) / length if length > 1 else np.array([0.7, -0.7])
    if not scene.too_fast:
        draw_dots(painter, start[None], "current", 5)
        draw_arrow(
            painter,
            start,
            end - along * min(theme().px(5), length),
            scene.verdict_style,
            2.6,
            style,
        )
    if np.abs(end).max() < 1e5:
        draw_marks(painter, end, "candidate", 11 if scene.too_fast else 14)
        if sign and not scene.too_fast and visible_area(painter).contains(*end):
            painter.setFont(theme().font(1.4, bold=True))
            draw_text(painter, end + along * theme().px(19), sign, scene.verdict_style)


def stacks(pixels: Matrix) -> list[tuple[Vector, int]]:
    """Find the places where rings hide each other, and count the rings at each."""
    found = []
    while len(pixels):
        together = np.hypot(*(pixels - pixels[0]).T) <= theme().px(STACKED)
        found.append((pixels[together].mean(axis=0), int(together.sum())))
        pixels = pixels[~together]
    return [(place, count) for place, count in found if count > 1]


def draw_chains(painter: QPainter, scene: Scene, pixels: Matrix, area: QRectF) -> None:
    """Ring each chain. One that is out of view gets an arrow at the edge."""
    if scene.followed is not None and np.abs(own := pixels[scene.snapshot.chain]).max() < 1e4:
        draw_marks(painter, own, "current", 20)
        pixels = np.delete(pixels, scene.snapshot.chain, axis=0)
    pixels = pixels[np.isfinite(pixels).all(axis=1)]
    held = np.clip(pixels, [area.left() + 2, area.top() + 2], [area.right() - 2, area.bottom() - 2])
    inside = (held == pixels).all(axis=1)
    draw_marks(painter, pixels[inside], "current", 12 if len(pixels) <= MOST_RINGS else 7)
    for far, edge in list(zip(pixels[~inside], held[~inside], strict=True))[:MOST_RINGS]:
        along = (far - edge) / np.hypot(*(far - edge))
        draw_arrow(painter, edge - theme().px(13) * along, edge, "muted", 1.2)


def draw_stack_counts(painter: QPainter, scene: Scene, pixels: Matrix, area: QRectF) -> None:
    if scene.too_fast or len(pixels) > MOST_RINGS:
        return
    painter.setFont(theme().font(0.92, bold=True))
    taken: list[QRectF] = []
    pixels = pixels[np.isfinite(pixels).all(axis=1)]  # Qt says that every area contains NaN
    seen = pixels[[area.contains(*place) for place in pixels.tolist()]]
    for place, count in sorted(stacks(seen), key=lambda stack: -stack[1]):
        at = place + np.array([theme().px(40), -theme().px(24)])
        if not any(box.contains(*at) for box in taken):
            box = draw_text(painter, at, f"{count} chains", backed=True)
            taken.append(
                box.adjusted(-box.width() / 2, -box.height(), box.width() / 2, box.height())
            )
