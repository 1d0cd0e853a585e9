"""Makes the pictures that the product ships.

python tests/window/screenshot.py docs/window.png    the README's picture of the window
python tests/window/screenshot.py --cards            the pictures on the start screen's cards
python tests/window/screenshot.py --custom           the picture on the page about custom structures
"""

import os
import sys
import tempfile
from dataclasses import replace
from pathlib import Path

import numpy as np

EXAMPLE = "round-the-house"


def window_picture(user, target):
    from kentledge.app.window.templates import examples
    from window_user import pause

    user.window.filing.open(next(path for path in examples() if path.stem == EXAMPLE))
    assert user.verdict == "PASS"
    used = user.checker.report.utilisation
    at_the_front = [name for name in used if "/standard/B" in name and "/B1/" not in name]
    user.workspace.selection.set([max(at_the_front, key=used.get)])
    pause(1500)
    assert user.window.grab().save(target)


def _cut_out(user):
    """The scene on a clear ground, from the difference between a white backdrop and a black one."""
    from kentledge.app.window.theme import LIGHT
    from PIL import Image

    pictures = []
    for colour in ("#ffffff", "#000000"):
        user.workspace.theme = replace(LIGHT, backdrop=replace(LIGHT.backdrop, sky=colour, floor=colour, glow=0.08))
        user.viewport.stage.invalidate()
        pictures.append(user.picture())
    alpha = 255 - (pictures[0] - pictures[1]).mean(axis=2, keepdims=True)
    layers = np.concatenate([pictures[1] * 255 / np.maximum(alpha, 1), alpha], axis=2)
    picture = Image.fromarray(layers.clip(0, 255).astype(np.uint8))
    return picture.crop(picture.getchannel("A").point(lambda alpha: alpha > 40).getbbox())


def card_pictures(user):
    from kentledge.app.window.document import State
    from kentledge.app.window.panes.start import PICTURE_SIZE, PICTURES
    from kentledge.app.window.templates import starts
    from kentledge.model.scheme import parse
    from PIL import Image, ImageOps

    PICTURES.mkdir(exist_ok=True)
    for start in (each for each in starts() if each.kind and each.template.picture):
        user.document.open(State(parse(start.table)), None)
        user.checker.cancel()
        user.workspace.display.set(ground=False, mode="kind")
        size = (2 * PICTURE_SIZE.width(), 2 * PICTURE_SIZE.height())
        card = ImageOps.pad(_cut_out(user), size, Image.Resampling.LANCZOS, color=(0, 0, 0, 0))
        card.save(PICTURES / f"{start.template.picture}.png", optimize=True)


def custom_picture(user):
    from kentledge.app.window.templates import examples

    user.window.filing.open(next(path for path in examples() if path.stem == "custom-platform"))
    user.checker.cancel()
    user.workspace.display.set(ground=False, mode="kind")
    _cut_out(user).save(Path(__file__).resolve().parents[2] / "docs" / "custom-platform.png", optimize=True)


def main(target):
    sys.path.append(str(Path(__file__).resolve().parents[1] / "support"))
    from xvfb import private_display

    os.environ.update(private_display(), OPENBLAS_NUM_THREADS="1")
    from PySide6.QtWidgets import QApplication
    from window_user import User

    application = QApplication([])
    with tempfile.TemporaryDirectory() as folder:
        user = User(Path(folder), (1366, 768) if target.startswith("--") else (1600, 900))
        pictures = {"--cards": card_pictures, "--custom": custom_picture}
        pictures[target](user) if target in pictures else window_picture(user, target)
        user.leave()
    application.quit()


if __name__ == "__main__":
    main(sys.argv[1])
