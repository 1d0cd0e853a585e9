"""Paints marks and the legend over the rendered scene."""

import math
from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QFont, QPainter, QPainterPath, QPen, QPolygonF

from ....model.assembly import Point
from ....render.scene.camera import Camera
from ....render.scene.marks import Ball, Grip, Label, Mark, Stroke, Tone
from ..theme import Theme
from .stage import Legend

CENTRED = Qt.AlignmentFlag.AlignCenter
LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter


def _thinned(colour: str | QColor, alpha: int) -> QColor:
    thinned = QColor(colour)
    thinned.setAlpha(alpha)
    return thinned


class MarkPainter:
    """One painting of the overlay."""

    def __init__(self, painter: QPainter, camera: Camera, theme: Theme) -> None:
        self._painter = painter
        self._camera = camera
        self._theme = theme
        self._view = QRectF(0, 0, *camera.size)
        self._taken: list[QRectF] = []
        self._cards = 0  # how many of those are cards, which a tag may cover
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)

    def _colour(self, tone: Tone) -> QColor:
        theme = self._theme
        quiet = theme.quiet if theme.name == "light" else theme.backdrop.edge
        return QColor({"quiet": quiet, "ink": theme.text, "accent": theme.backdrop.selection, "fail": theme.fail}[tone])

    def _pixel(self, point: Point) -> QPointF:
        return QPointF(*self._camera.project(point))

    def _polygon(self, points: Sequence[Point]) -> QPolygonF:
        return QPolygonF([QPointF(x, y) for x, y in np.clip(self._camera.project(points), -1e6, 1e6).tolist()])

    def draw(self, marks: Sequence[Mark]) -> None:
        for mark in marks:
            if isinstance(mark, Stroke):
                self._stroke(mark)
            elif isinstance(mark, Ball):
                self._painter.setPen(QPen(self._colour(mark.tone), 1.6))
                self._painter.setBrush(_thinned(self._colour(mark.tone), 80))
                radius = max(mark.radius / self._camera.scale, 3)
                self._painter.drawEllipse(self._pixel(mark.at), radius, radius)
        for mark in marks:
            if isinstance(mark, Grip):
                self._grip(mark)

    def write(self, marks: Sequence[Mark]) -> None:
        """The labels. They come after the legend and the captions, and the quiet ones keep clear of them."""
        for mark in marks:
            if isinstance(mark, Label):
                self._label(mark)

    def _stroke(self, stroke: Stroke) -> None:
        painter = self._painter
        colour = self._colour(stroke.tone)
        points = self._polygon(stroke.points)
        if not points.boundingRect().adjusted(-5, -5, 5, 5).intersects(self._view):
            return
        style = Qt.PenStyle.DashLine if stroke.style == "dashed" else Qt.PenStyle.SolidLine
        width = 0.8 if stroke.tone == "quiet" else 1.3 if stroke.style in ("area", "dashed") else 2.2
        painter.setPen(QPen(colour, width, style, Qt.PenCapStyle.RoundCap, Qt.PenJoinStyle.RoundJoin))
        if stroke.style == "area":
            painter.setBrush(_thinned(colour, 55))
            outline = QPainterPath()
            for ring in (points, *map(self._polygon, stroke.holes)):
                outline.addPolygon(ring)
                outline.closeSubpath()
            painter.drawPath(outline)
            return
        painter.drawPolyline(points)
        if stroke.style == "dimension":
            for end in (points.first(), points.last()):
                painter.drawLine(QLineF(end + QPointF(-3, 3), end + QPointF(3, -3)))

    def _grip(self, grip: Grip) -> None:
        painter = self._painter
        at = self._pixel(grip.at)
        size = 5.5 if grip.hot else 3.8
        painter.setPen(QPen(self._colour("accent"), 1.4))
        painter.setBrush(self._colour("accent") if grip.hot else QColor(self._theme.base))
        if grip.style == "round":
            painter.drawEllipse(at, size, size)
        else:
            corners = (
                ((1, 1), (1, -1), (-1, -1), (-1, 1))
                if grip.style == "square"
                else ((1.3, 0), (0, 1.3), (-1.3, 0), (0, -1.3))
            )
            painter.drawPolygon([at + QPointF(x, y) * size for x, y in corners])

    def _label(self, label: Label) -> None:
        painter = self._painter
        colour = self._colour(label.tone)
        metrics = painter.fontMetrics()
        height = metrics.height() + (0 if label.style == "plain" else 4)
        box = QRectF(0, 0, max(metrics.horizontalAdvance(label.text) + 8, height), height)
        box.moveCenter(self._pixel(label.at) + QPointF(*label.shift))
        if label.style == "tag" and self._view.intersects(box):
            box.moveLeft(min(max(box.left(), 2), self._view.width() - box.width() - 2))
        crowded = any(box.intersects(other) for other in self._taken[self._cards if label.style == "tag" else 0 :])
        if crowded or not self._view.intersects(box):
            return
        self._taken.append(box.adjusted(-2, 0, 2, 0))
        painter.setPen(QPen(colour, 0.8) if label.style == "bubble" else Qt.PenStyle.NoPen)
        paper = {"plain": _thinned(self._theme.backdrop.floor, 150), "bubble": QColor(self._theme.base), "tag": colour}
        painter.setBrush(paper[label.style])
        radius = height / 2 if label.style == "bubble" else 3
        painter.drawRoundedRect(box, radius, radius)
        painter.setPen(QColor(self._theme.base) if label.style == "tag" else colour)
        painter.drawText(box, CENTRED, label.text)

    def _card(self, box: QRectF) -> None:
        self._taken.append(box)
        self._cards += 1
        self._painter.setPen(QColor(self._theme.line))
        self._painter.setBrush(_thinned(self._theme.base, 238))
        self._painter.drawRoundedRect(box.adjusted(0.5, 0.5, -0.5, -0.5), 6, 6)
        self._painter.setPen(QColor(self._theme.text))

    def captions(self, *texts: str) -> None:
        metrics = self._painter.fontMetrics()
        for place, text in enumerate(filter(None, texts)):
            text = metrics.elidedText(text, Qt.TextElideMode.ElideMiddle, round(self._view.width()) - 190)
            box = QRectF(
                8, 8 + place * (metrics.height() + 14), metrics.horizontalAdvance(text) + 20, metrics.height() + 10
            )
            self._card(box)
            self._painter.drawText(box, CENTRED, text)

    def invitation(self, text: str) -> None:
        self._painter.setPen(self._colour("quiet"))
        self._painter.drawText(self._view, CENTRED, text)

    def bearings(self) -> None:
        """The directions of x, y and z, and a scale bar."""
        painter = self._painter
        camera = self._camera
        origin = QPointF(38, self._view.height() - 32)
        painter.setPen(QPen(self._colour("quiet"), 1.1))
        for name, (right, up) in zip("xyz", camera.axes[:2].T.tolist(), strict=True):
            if (seen := math.hypot(right, up)) > 0.25:
                way = QPointF(right, -up)
                painter.drawLine(origin, origin + way * 20)
                painter.drawText(QRectF(origin + way * (20 + 8 / seen) - QPointF(8, 8), QSizeF(16, 16)), CENTRED, name)
        decade = 10 ** math.floor(math.log10(100 * camera.scale))
        length = max(step * decade for step in (1, 2, 5) if step * decade <= 100.001 * camera.scale)
        end = QPointF(self._view.width() - 16, self._view.height() - 12)
        start = end - QPointF(length / camera.scale, 0)
        tick = QPointF(0, -4)
        painter.drawPolyline([start + tick, start, end, end + tick])
        painter.drawText(QRectF(start + QPointF(0, -20), end), CENTRED, f"{length:g} m")

    def band(self, box: QRectF, *, crossing: bool) -> None:
        self._painter.setPen(
            QPen(self._colour("accent"), 1, Qt.PenStyle.DashLine if crossing else Qt.PenStyle.SolidLine)
        )
        self._painter.setBrush(_thinned(self._colour("accent"), 30))
        self._painter.drawRect(box)

    def legend(self, legend: Legend) -> None:
        title, entries = legend
        if not entries:
            return
        painter = self._painter
        plain = self._painter.font()
        metrics = painter.fontMetrics()
        bold = QFont(plain)
        bold.setBold(True)
        pitch = metrics.height() + 3
        widths = [metrics.horizontalAdvance(text) + (20 if colour else 0) for text, colour in entries]
        width = max(*widths, 1.15 * metrics.horizontalAdvance(title)) + 22
        box = QRectF(self._view.width() - width - 8, 8, width, pitch * (len(entries) + 1) + 16)
        self._card(box)
        line = QRectF(box.left() + 10, box.top() + 6, width, pitch)
        painter.setFont(bold)
        painter.drawText(line, LEFT, title)
        painter.setFont(plain)
        line.translate(0, 2)
        for text, colour in entries:
            line.translate(0, pitch)
            if colour:
                painter.fillRect(QRectF(line.left(), line.center().y() - 5, 13, 10), QColor(colour))
            painter.drawText(line.translated(20 if colour else 0, 0), LEFT, text)
