"""The released name of `codes.en12812.hindson`."""

from ..codes.en12812.hindson import *  # noqa: F403
