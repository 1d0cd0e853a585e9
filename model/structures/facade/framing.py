"""Standards, ledgers and the transoms at each pair of standards."""

from ...assembly import Point
from ...systems.assembler import Assembler
from ...systems.erector import COUPLER_OFFSET
from ...systems.member import END, START, Member
from .grid import INNER, OUTER, ROWS, Cut, Grid, Post, Tier

# A standard with no guardrail on it still stands this far above its last ledger.
STAND_PROUD = 0.35


def stand(assembler: Assembler, grid: Grid, post: Post, *neighbours: Post) -> Member:
    """The line of standards at a post. A station on it is a level."""
    if post not in grid.standards:
        assembler.run, origin = post.run, (*post.at, 0.0)
        member = assembler.member(
            "standard", post.name, origin, (*post.at, 1.0), 0, spare=(END,), system=post.node(0.0)
        )
        member.neighbours = [grid.standards[other] for other in neighbours]
        grid.standards[post] = member
    return grid.standards[post]


def fix_to_post(assembler: Assembler, grid: Grid, held: Member, post: Post, level: float) -> None:
    assembler.fix("right-angle", grid.standards[post], held, post.name, post.node(level))


def hold_post(grid: Grid, post: Post, tier: Tier) -> None:
    standard = grid.standards[post]
    standard.supports[tier.level] = tier.lift
    standard.lift = max(standard.lift, tier.lift)
    # No sleeve where it would push the boards or the toeboard aside.
    standard.no_joint.append((tier.level, grid.deck_level(tier) + grid.facade.toeboard + 0.07))


def _is_unbraced(grid: Grid, tier: Tier) -> bool:
    return bool(tier.leg.host) or not grid.facade.ledger_bracing or (grid.facade.pavement_lift and tier.lift == 1)


def is_ledger_braced(grid: Grid, tier: Tier, frame: int) -> bool:
    leg = tier.leg
    if _is_unbraced(grid, tier):
        return False
    return not leg.turns_at(frame) and (leg.frames[frame].number % 2 == 1 or frame == len(leg.cells))


def lay_transom(assembler: Assembler, tier: Tier, cut: Cut, label: str) -> Member:
    leg, level = tier.leg, tier.level + COUPLER_OFFSET
    ends = [leg.on(cut, offset, level) for offset in leg.offsets]
    transom = assembler.member("transom", f"{label}/{tier.storey}", ends[0], ends[1], tier.lift, spare=(START, END))
    tier.bearers.append((cut, transom))
    return transom


def fix_to_ledgers(assembler: Assembler, tier: Tier, type: str, transom: Member, nodes: list[Point]) -> None:
    for row in ROWS:
        assembler.fix(type, tier.ledgers[row], transom, tier.leg.rows[row], nodes[row])


def _lay_ledgers(assembler: Assembler, grid: Grid, tier: Tier, below: list[Tier]) -> None:
    leg = tier.leg
    # Spare length may not run on over an entrance or a stair, or under another leg's boards.
    frames = ((END, tier.last, len(leg.cells)), (START, tier.first, 0))
    spare = tuple(end for end, frame, extreme in frames if frame == extreme and not leg.frames[frame].over)
    for row in ROWS:
        start, end = (leg.point(station, leg.inboard(row, COUPLER_OFFSET), tier.level) for station in (0, 1))
        label, system = f"{leg.row_label(row, tier.first)}/{tier.storey}", leg.point(0, leg.offsets[row], tier.level)
        ledger = assembler.member("ledger", label, start, end, tier.lift, spare=spare, system=system)
        ledger.neighbours = [other.ledgers[row] for other in below] + tier.ledgers
        tier.ledgers.append(ledger)
        for frame in leg.frames[tier.first : tier.last + 1]:
            fix_to_post(assembler, grid, ledger, frame.posts[row], tier.level)
            ledger.supports[frame.cut.at(leg.offsets[row])] = tier.lift
            hold_post(grid, frame.posts[row], tier)
            if tier.lift:
                grid.standards[frame.posts[row]].reach(tier.level + STAND_PROUD)


def _lay_frame_transom(assembler: Assembler, grid: Grid, tier: Tier, index: int, again: bool) -> None:
    leg, frame = tier.leg, tier.leg.frames[index]
    label = leg.label(index) + "b" * again
    transom = tier.transoms[index] = lay_transom(assembler, tier, frame.transom(tier.side(index)), label)
    if not frame.under and (_is_unbraced(grid, tier) or frame.over):
        for post in frame.posts:
            fix_to_post(assembler, grid, transom, post, tier.level)
        return
    # A putlog coupler could not take the thrust of a brace, or the wind from one row to the other.
    nodes = [tier.node(index, row) for row in ROWS]
    fix_to_ledgers(assembler, tier, "swivel" if frame.cut.slope else "right-angle", transom, nodes)


def erect_framing(assembler: Assembler, grid: Grid) -> None:
    for leg in grid.legs:
        for index, frame in enumerate(leg.frames):
            before = leg.frames[index - 1].posts if index else ()
            stand(assembler, grid, frame.posts[INNER], *before[:1])
            stand(assembler, grid, frame.posts[OUTER], frame.posts[INNER], *before[1:])
    for leg in grid.legs:
        assembler.run = leg.run
        for number, tier in enumerate(leg.tiers):
            _lay_ledgers(assembler, grid, tier, [each for each in leg.tiers[:number] if each.lift == tier.lift - 1])
            if tier.lift == 0 and grid.facade.pavement_lift and not leg.host:
                continue
            for index in tier.frames:
                # A foot lift that steps has two transoms at one frame, as has a deck that steps.
                again = index == tier.first and (
                    (index == 0 and leg.frames[0].number > 1)
                    or any(each.storey == tier.storey and each.last == index for each in leg.tiers[:number])
                )
                if index not in tier.bare:
                    _lay_frame_transom(assembler, grid, tier, index, again)
