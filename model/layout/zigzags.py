"""The pattern of braces in a line of bays."""

import math
from collections.abc import Iterator


def zigzags(bays: int, every: int, lifts: int) -> Iterator[tuple[int, int, int]]:
    """The lift of each brace in a line of bays, and the standards at its foot and its head, counted from 0.

    Each run of braces climbs across its own share of at most `every` bays and turns back, which spreads its uplift.
    """
    count = math.ceil(bays / every)
    for share in range(count):
        first, last = share * bays // count, (share + 1) * bays // count
        at, step = first, 1
        for lift in range(1, lifts + 1):
            step = step if first <= at + step <= last else -step
            yield lift, at, at + step
            at += step
