"""Messages across the top of the window. They stay until they are dealt with, and never block the work."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QPushButton, QWidget

from ..widgets import column, icon_button, label, row
from ..workspace import Notice

LONGEST = 600  # characters; the log and the command line give the rest


class NoticeBoard(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.notices: dict[str, Notice] = {}
        self._banners: dict[str, QFrame] = {}
        self._stack = column(spacing=0)
        self.setLayout(self._stack)

    def post(self, notice: Notice) -> None:
        if earlier := self._banners.pop(notice.topic, None):
            del self.notices[notice.topic]
            earlier.hide()
            earlier.deleteLater()
        if not notice.text:
            return
        text = label(notice.text[:LONGEST] + ("…" if len(notice.text) > LONGEST else ""), wrap=True)
        text.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        text.setIndent(6)
        banner = QFrame()
        layout = row(margin=5)
        banner.setObjectName(notice.tone)
        banner.setLayout(layout)
        layout.addWidget(text, 1)
        close = icon_button("close", "Dismiss")
        buttons = [(QPushButton(caption), action) for caption, action in notice.choices]
        for button, action in (*buttons, (close, None)):
            button.clicked.connect(partial(self.post, Notice(notice.topic)))
            if action:
                button.clicked.connect(lambda _=False, action=action: action())
            layout.addWidget(button)
        self.notices[notice.topic], self._banners[notice.topic] = notice, banner
        self._stack.addWidget(banner)
