"""The light and the dark look, and icons that follow them."""

from dataclasses import asdict, dataclass
from importlib.resources import files
from pathlib import Path
from string import Template

import qtawesome
from PySide6.QtGui import QColor, QIcon, QPalette
from PySide6.QtWidgets import QApplication

from ... import resources
from ...render.scene.scene import Backdrop

ICONS = Path(str(files(resources) / "icons"))


@dataclass(frozen=True)
class Theme:
    name: str
    window: str
    base: str
    line: str
    text: str
    quiet: str
    accent: str
    chosen: str
    fail: str
    problem: str
    warning: str
    backdrop: Backdrop

    def status_colour(self, status: str) -> str:
        return {"pass": self.accent, "warning": self.warning, "fail": self.fail}.get(status, self.quiet)


LIGHT = Theme(
    *("light", "#f3f5f8", "#ffffff", "#d5dae1", "#1c2530", "#66717f", "#1f6fb2", "#dcebf8", "#c4001a", "#fde8e8"),
    warning="#9a6100",
    backdrop=Backdrop("#fdfefe", "#e9edf2", "#d6dce4", "#ebe6dd", "#8f8a80", "#8a2be2", "#d3d8df"),
)
DARK = Theme(
    *("dark", "#23282f", "#1a1e24", "#3a414b", "#e3e8ee", "#97a2af", "#5eaeef", "#27435c", "#ff6b74", "#4a2327"),
    warning="#e5ad45",
    backdrop=Backdrop("#2c333c", "#1e2329", "#333a44", "#3b4048", "#8d96a2", "#d49bff", "#6d7682", glow=0.2),
)

# Icons keep these two objects and read them at each paint, so a change of theme reaches them all.
_INK, _DIMMED = QColor(LIGHT.text), QColor(LIGHT.line)


def icon(name: str) -> QIcon:
    return qtawesome.icon(f"mdi6.{name}", color=_INK, color_disabled=_DIMMED)


def application_icon() -> QIcon:
    return QIcon(str(ICONS / "kentledge.svg"))


def apply_theme(theme: Theme) -> None:
    application = QApplication.instance()
    assert isinstance(application, QApplication)
    values = asdict(theme) | {"icons": ICONS.as_posix()}
    sheet = Template((ICONS / "style.qss").read_text(encoding="utf-8")).substitute(values)
    if sheet == application.styleSheet():
        return
    _INK.setRgb(QColor(theme.text).lighter(190 if theme is LIGHT else 92).rgb())
    _DIMMED.setRgb(QColor(theme.line).darker(112 if theme is LIGHT else 65).rgb())
    role = QPalette.ColorRole
    palette = QPalette(QColor(theme.window))
    for colour, roles in (
        (theme.window, (role.Window, role.AlternateBase)),
        (theme.base, (role.Base, role.Button, role.ToolTipBase)),
        (theme.text, (role.WindowText, role.Text, role.ButtonText, role.ToolTipText, role.HighlightedText)),
        (theme.quiet, (role.PlaceholderText,)),
        (theme.chosen, (role.Highlight,)),
        (theme.accent, (role.Link, role.Accent)),
    ):
        for each in roles:
            palette.setColor(each, QColor(colour))
    for each in (role.WindowText, role.Text, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, each, _DIMMED)
    if not application.styleSheet():
        application.setStyle("Fusion")
        font = application.font()
        # DejaVu Sans, which many Linux desktops fall back on, is much wider than the usual interface fonts.
        font.setPointSizeF(min(font.pointSizeF(), 9.0 if "Sans" in font.family() else 13.0))
        application.setFont(font)
    application.setPalette(palette)
    application.setStyleSheet(sheet)
