"""Works the window as a person does. Events enter at the top-level window, so Qt decides which widget gets them."""

import time

import numpy as np
from kentledge.app.window.main import MainWindow
from kentledge.model.scheme import to_table
from PySide6.QtCore import QEventLoop, QPoint, Qt, QTimer
from PySide6.QtGui import QImage, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QAbstractItemView, QApplication, QLineEdit, QScrollArea

LEFT, RIGHT, MIDDLE = Qt.MouseButton.LeftButton, Qt.MouseButton.RightButton, Qt.MouseButton.MiddleButton
PLAIN, CTRL, SHIFT = (
    Qt.KeyboardModifier.NoModifier,
    Qt.KeyboardModifier.ControlModifier,
    Qt.KeyboardModifier.ShiftModifier,
)


def pause(milliseconds=1):
    """Unlike QTest.qWait, an event loop lets other Python threads run."""
    loop = QEventLoop()
    QTimer.singleShot(milliseconds, loop.quit)
    loop.exec()


def wait_for(condition, seconds=180):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "It never happened."
        pause(20)


def button(parent, text):
    return next(
        each
        for each in parent.findChildren(QAbstractButton)
        if each.text().replace("&", "") == text and each.isVisible()
    )


def pressing(text):
    """An answer to a dialog: press its button of this name."""
    return lambda dialog: QTest.mouseClick(button(dialog, text), LEFT)


def typing(text):
    """An answer to a dialog: type this, and press Enter."""

    def answer(dialog):
        line = next(each for each in dialog.findChildren(QLineEdit) if each.isVisible())
        for files in dialog.findChildren(QAbstractItemView):
            files.clearSelection()  # as typing does when the dialog has the focus
        line.setText(str(text))
        QTest.keyClick(line, Qt.Key.Key_Return)

    return answer


class User:
    def __init__(self, folder=None, size=(1366, 768), window=None):
        self.window = window = window or MainWindow(folder)
        self.workspace, self.viewport = window.workspace, window.viewport
        self.document, self.checker = self.workspace.document, self.workspace.checker
        window.setGeometry(0, 0, *size)
        window.show()
        self.attend()

    def attend(self):
        """With no window manager, nothing else hands the focus back after a dialog."""
        wait_for(lambda: self.window.activateWindow() or pause() or self.window.isActiveWindow())

    def leave(self):
        if self.window.isVisible():
            self.document.undo_stack.setClean()
            self.window.close()
        self.window.deleteLater()

    @property
    def table(self):
        return to_table(self.document.scheme)

    @property
    def verdict(self):
        wait_for(lambda: self.checker.stage != "checking")
        return self.window.status.verdict.text()[2:]

    def notice(self, topic):
        notice = self.window.notices.notices.get(topic)
        return notice.text if notice else ""

    def answering(self, action, *answers):
        """Do something that opens dialogs, and give each its answer in turn."""
        waiting, faults = list(answers), []

        def look():
            dialog = QApplication.activeModalWidget()
            if dialog and (answered := dialog.property("answered")):
                if time.monotonic() > answered + 60:
                    faults.append(f"'{dialog.windowTitle()}' did not close.")
                    dialog.reject()
            elif dialog:
                dialog.setProperty("answered", time.monotonic())
                # Apart from this timer, which must go on firing in case the answer opens another dialog.
                QTimer.singleShot(0, lambda: answer(dialog))

        def answer(dialog):
            try:
                waiting.pop(0)(dialog)
            except Exception as error:
                faults.append(error)
                dialog.reject()

        timer = QTimer(interval=10)
        timer.timeout.connect(look)
        timer.start()
        try:
            action()
        finally:
            timer.stop()
        assert not faults and not waiting, faults
        if self.window.isVisible():
            self.attend()

    def open(self, path):
        self.answering(lambda: self.keys("Ctrl+O"), typing(path))

    def keys(self, *sequences):
        for sequence in sequences:
            keys = QKeySequence(sequence)[0]
            QTest.keyClick(self.window.windowHandle(), keys.key(), keys.keyboardModifiers())
            pause()

    def type(self, text):
        for letter in text:
            QTest.keyClick(self.window.windowHandle(), letter)

    def click(self, widget, at=None, modifiers=PLAIN):
        pause()
        self.click_pixel(widget.mapTo(self.window, at or widget.rect().center()), modifiers=modifiers)

    def click_pixel(self, at, which=LEFT, modifiers=PLAIN):
        QTest.mouseMove(self.window.windowHandle(), at)
        self._glance()
        QTest.mouseClick(self.window.windowHandle(), which, modifiers, at)
        pause()

    def _glance(self):
        """Where the window's repainting is off to save time, still paint the tool's preview."""
        if not self.window.updatesEnabled() and self.viewport.isVisible():
            self.viewport.surface.grab()

    def press(self, text):
        pause()
        self.click(button(self.window, text))

    def tab(self, pane):
        tabs = pane.parent().parent()
        self.click(tabs.tabBar(), tabs.tabBar().tabRect(tabs.indexOf(pane)).center())

    def choose(self, box, text):
        box.setFocus()
        steps = box.findText(text) - box.currentIndex()
        self.keys(*["Down"] * steps, *["Up"] * -steps)
        assert box.currentText() == text

    def pick(self, box, text):
        """From the open list, so that the choices on the way to it are not taken."""
        box.setCurrentIndex(box.findText(text))
        box.activated.emit(box.currentIndex())

    def click_row(self, listing, wanted):
        place = next(place for place, row in enumerate(listing.table.rows) if wanted(row.subject))
        listing.scrollTo(listing.table.index(place, 0))
        self.click(listing.viewport(), listing.visualRect(listing.table.index(place, 0)).center())
        return listing.table.rows[place].subject

    def field(self, key, table="facade"):
        return (self.window.structure.forms | self.window.site.forms)[table].fields[key]

    def enter(self, key, text, table="facade", confirm="Return"):
        pane = self.window.structure if table in self.window.structure.forms else self.window.site
        self.tab(pane)
        line = self.field(key, table).editor.widget
        pane.findChild(QScrollArea).ensureWidgetVisible(line)
        self.click(line)
        self.keys("Ctrl+A", "Backspace")
        self.type(text)
        self.keys(*filter(None, [confirm]))

    def pixel(self, point):
        """Where a point of the model is in the window."""
        pause()
        x, y = self.viewport.viewpoint.camera.project((*point, 0.0)[:3])
        assert self.viewport.rect().contains(round(x), round(y)), f"{point} is out of view"
        return self.viewport.mapTo(self.window, QPoint(round(x), round(y)))

    def point_at(self, point):
        QTest.mouseMove(self.window.windowHandle(), self.pixel(point))

    def click_at(self, point, which=LEFT, modifiers=PLAIN):
        self.click_pixel(self.pixel(point), which, modifiers)

    def drag(self, start, end, which=LEFT, release=True):
        start, end = (at if isinstance(at, QPoint) else self.pixel(at) for at in (start, end))
        handle = self.window.windowHandle()
        QTest.mouseMove(handle, start)
        QTest.mousePress(handle, which, PLAIN, start)
        for at in ((start + end) / 2, end):
            QTest.mouseMove(handle, at)
        self._glance()
        if release:
            QTest.mouseRelease(handle, which, PLAIN, end)
        pause()

    def in_sight(self, name):
        """A point on a component that nothing hides, or None."""
        part, camera = self.document.assembly.by_id[name], self.viewport.viewpoint.camera
        for point in np.linspace(part.start, part.end, 23)[1:-1]:
            pixel = tuple(camera.project(point).round())
            picked = self.viewport.rect().contains(*map(int, pixel)) and self.viewport.pick(pixel)
            if picked and self.document.parts.ids[picked[0]] == name:
                return tuple(point)
        return None

    def picture(self):
        """The rendered scene, without its legend, as rows of RGB."""
        self.viewport.stage.settle()
        image = self.viewport.canvas.grabFramebuffer().convertToFormat(QImage.Format.Format_RGBX8888)
        return np.frombuffer(image.constBits(), np.uint8).reshape(image.height(), -1, 4)[:, :, :3].astype(int)

    def pixels_of(self, hue):
        """How many pixels of the scene are strongly "red" or "blue"."""
        red, green, blue = self.picture().transpose(2, 0, 1)
        return int(((red > 110) & (green < 45) & (blue < 60) if hue == "red" else blue > red + 60).sum())
