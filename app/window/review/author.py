"""Who is at the keyboard. The name is remembered on this computer."""

import datetime

from PySide6.QtCore import QSettings

from ..table import Table


class Author:
    def __init__(self, settings: QSettings) -> None:
        self._settings = settings

    @property
    def name(self) -> str:
        return str(self._settings.value("author", ""))

    def today(self, name: str) -> Table:
        """The keys that say who made an entry, and when."""
        self._settings.setValue("author", name.strip())
        return {"by": name.strip(), "date": datetime.date.today().isoformat()}
