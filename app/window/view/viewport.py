"""The view's widget. VTK draws the scene; a clear sheet over it takes the mouse and carries the marks."""

import time

from PySide6.QtCore import QEvent, QPoint, QPointF, QRectF, Qt, QTimer, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QWidget
from pyvistaqt.rwi import QVTKRenderWindowInteractor

from ....model.assembly import Point
from ....render.scene.camera import Pixel
from ..workspace import Workspace
from .painting import MarkPainter
from .pointer import Pointer
from .stage import Stage
from .viewpoint import Viewpoint

Button, Modifier = Qt.MouseButton, Qt.KeyboardModifier
DRAG = 4  # pixels that the mouse must move before a click becomes a drag
SAMPLES = 4  # to a pixel, for smooth edges
SLOW_FRAME = 0.05  # seconds
INVITATION = "With Wall, click the corners of the building.\nOr drop a DXF plan or a picture here to trace over."


class Viewport(QWidget):
    """The left button belongs to the tool. The right one orbits, the middle one pans and the wheel zooms."""

    menu_wanted = Signal(QPoint)
    tool_finished = Signal()
    pointed = Signal(object)  # at a point in the model, or None

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self.workspace = workspace
        self.viewpoint = Viewpoint(workspace)
        self.stage = Stage(workspace, self.viewpoint)
        self.tool: Pointer | None = None
        self.canvas = _Canvas(self)
        self.canvas.GetRenderWindow().AddRenderer(self.stage.scene.renderer)
        self.surface = _Surface(self)
        self.setFocusProxy(self.surface)
        self.setMinimumSize(320, 200)
        self.stage.redrawn.connect(self._redraw)

    def pick(self, pixel: Pixel) -> tuple[int, Point] | None:
        self.stage.settle()
        return self.workspace.document.parts.pick(self.viewpoint.camera, pixel, self.stage.pickable)

    def _redraw(self) -> None:
        self.canvas.redraw()
        self.surface.redraw()

    def resizeEvent(self, event: QResizeEvent, /) -> None:
        self.canvas.setGeometry(self.rect())
        self.surface.setGeometry(self.rect())
        if self.stage.scene.pixel_ratio != self.devicePixelRatioF():
            self.stage.scene.pixel_ratio = self.devicePixelRatioF()
            self.stage.invalidate()
        self.viewpoint.resize((self.width(), self.height()))


class _Canvas(QVTKRenderWindowInteractor):
    """Where frames are slow, as without a graphics card, smoothing waits until the view is at rest."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent=parent)
        self._slow = False
        self._at_rest = QTimer(self, singleShot=True, interval=250)
        self._at_rest.timeout.connect(lambda: self._draw(SAMPLES))
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.GetRenderWindow().SetMultiSamples(SAMPLES)

    def redraw(self) -> None:
        self._draw(0 if self._slow else SAMPLES)
        if self._slow:
            self._at_rest.start()

    def _draw(self, samples: int) -> None:
        if self.isVisible():
            self.GetRenderWindow().SetMultiSamples(samples)
            self.update()

    def paintGL(self) -> None:
        start = time.perf_counter()
        super().paintGL()
        # Mesa's software renderer would otherwise let Qt put the frame before this one on the screen.
        self.context().functions().glFinish()
        if self.GetRenderWindow().GetMultiSamples():
            self._slow = time.perf_counter() - start > SLOW_FRAME


class _Surface(QWidget):
    def __init__(self, viewport: Viewport) -> None:
        super().__init__(viewport)
        self._viewport = viewport
        self._viewpoint = viewport.viewpoint
        self._pressed = self._last = QPointF()
        self._pivot: Point = (0.0, 0.0, 0.0)
        self._dragged = self._navigating = self._held = self._hover_outdated = False
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAccessibleName("Model view")

    def redraw(self) -> None:
        self._hover_outdated = True
        self.update()

    def paintEvent(self, event: QPaintEvent, /) -> None:
        stage, tool = self._viewport.stage, self._viewport.tool
        stage.settle()
        if tool and self._hover_outdated and not self._held:
            self._hover_outdated = False
            tool.look_again()
        with QPainter(self) as painter:
            marker = MarkPainter(painter, self._viewpoint.camera, self._viewport.workspace.theme)
            marker.bearings()
            document = self._viewport.workspace.document
            if tool and not (len(document.parts) or document.underlay or tool.pixel or tool.drawing):
                marker.invitation(INVITATION)
            marks = [*(tool.marks() if tool else ()), *stage.marks()]
            marker.draw(marks)
            marker.legend(stage.legend)
            marker.captions(self._viewpoint.caption, stage.omissions)
            marker.write(marks)
            if tool and tool.band:
                first, second = tool.band
                marker.band(QRectF(QPointF(*first), QPointF(*second)).normalized(), crossing=second[0] < first[0])

    def mousePressEvent(self, event: QMouseEvent, /) -> None:
        self._pressed = self._last = event.position()
        self._dragged = False
        self._held = True
        self._navigating = event.button() != Button.LeftButton or bool(event.modifiers() & Modifier.AltModifier)
        pixel = _pixel(event)
        if self._navigating:
            picked = self._viewport.pick(pixel)
            self._pivot = picked[1] if picked else self._viewpoint.camera.focus
        elif tool := self._viewport.tool:
            self._viewpoint.hold()
            tool.point_at(pixel, event.modifiers())
            tool.press()
            self.update()

    def mouseDoubleClickEvent(self, event: QMouseEvent, /) -> None:
        if event.button() == Button.MiddleButton:
            self._viewpoint.fit()
        elif event.button() == Button.LeftButton and (tool := self._viewport.tool) and tool.double_click():
            self._navigating = self._dragged = True  # so that the release that follows is no click
            self.update()
        else:
            self.mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent, /) -> None:
        held = event.buttons() != Button.NoButton
        self._dragged |= held and (event.position() - self._pressed).manhattanLength() > DRAG
        if held and self._navigating:
            if self._dragged:
                if tool := self._viewport.tool:
                    tool.leave()
                step, self._last = event.position() - self._last, event.position()
                camera = self._viewpoint.camera
                panning = event.buttons() & Button.MiddleButton or event.modifiers() & Modifier.ShiftModifier
                if panning or self._viewpoint.view != "3d":
                    self._viewpoint.move(camera.panned(step.x(), step.y()))
                else:
                    self._viewpoint.move(camera.orbited(step.x(), step.y(), self._pivot))
        elif tool := self._viewport.tool:
            tool.point_at(_pixel(event), event.modifiers())
            if held and self._dragged:
                tool.drag()
            self._viewport.pointed.emit(tool.position)
            self.update()

    def mouseReleaseEvent(self, event: QMouseEvent, /) -> None:
        tool = self._viewport.tool
        self._held = False
        if event.button() == Button.RightButton and not self._dragged and tool:
            tool.point_at(_pixel(event), event.modifiers())
            if not tool.finish():
                self._viewport.menu_wanted.emit(event.position().toPoint())
        elif event.button() == Button.LeftButton and not self._navigating and tool:
            tool.point_at(_pixel(event), event.modifiers())
            (tool.drop if self._dragged else tool.click)()
        self.update()

    def wheelEvent(self, event: QWheelEvent, /) -> None:
        self._viewpoint.move(self._viewpoint.camera.zoomed(1.0017 ** event.angleDelta().y(), _pixel(event)))

    def leaveEvent(self, event: QEvent, /) -> None:
        if tool := self._viewport.tool:
            tool.leave()
        self._viewport.pointed.emit(None)
        self.update()

    def event(self, event: QEvent, /) -> bool:
        # While a length is being typed, its digits and units are no shortcuts.
        tool = self._viewport.tool
        if event.type() == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent) and tool and tool.wants(event):
            event.accept()
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent, /) -> None:
        if (tool := self._viewport.tool) and tool.wants(event):
            tool.type(event)
            self.update()
        else:
            super().keyPressEvent(event)


def _pixel(event: QMouseEvent | QWheelEvent) -> Pixel:
    return (event.position().x(), event.position().y())
