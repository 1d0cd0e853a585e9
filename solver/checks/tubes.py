"""Tubes and jacks under the frame's forces: buckling, bending with axial force, and shear (EN 12811-1 10.3.3.2)."""

from dataclasses import replace

import numpy as np

from ...model.catalogue import Tube
from ...model.design_values import MATERIAL_FACTOR
from ..analysis.problem import Analysis
from ..analysis.struts import Struts, reduced_moment
from ..frame.model import Floats
from ..verification import Rule, Verification

BUCKLING = Rule(
    "buckling",
    "EN 12811-1 10.2.2.1",
    "The compression",
    "kN",
    (
        "N_cr = {critical:.1f} kN, so L_e = π √(EI/N_cr) = {length:.2f} m",
        "λ = √(A f_y/N_cr) = {slenderness:.2f}, so χ = {reduction:.3f}",
        "N_b,d = χ A f_y/γ_M = {reduction:.3f} × {squash:.1f} = {limit:.2f} kN",
        "N/N_b,d = {demand:.2f}/{limit:.2f} = {utilisation:.2f}",
    ),
    "",
)
BENDING = Rule(
    "bending",
    "EN 12811-1 10.3.3.2",
    "The bending moment",
    "kNm",
    (
        "M = {frame:.3f} from the frame + {added:.3f} from a bow of {bow:.1f} mm + {offset:.3f} from couplers that "
        "carry too much to act at their node = {demand:.3f} kNm",
        "M_pl,N,d = M_pl,d cos(π N/2 N_pl,d) = {plastic:.3f} cos(π {axial:.2f}/(2 × {squash:.1f})) = {limit:.3f} kNm",
        "M/M_pl,N,d = {demand:.3f}/{limit:.3f} = {utilisation:.2f}",
    ),
    "",
)
TENSION = Rule(
    "tube-tension",
    "EN 12811-1 10.3.3.2",
    "The tension",
    "kN",
    ("N/N_pl,d = {demand:.2f}/{limit:.1f} = {utilisation:.2f}",),
    "Add a second tube.",
)
SHEAR = Rule(
    "tube-shear",
    "EN 12811-1 10.3.3.2",
    "The shear",
    "kN",
    (
        "Equation 9 holds up to V_pl,d/3 = {plastic:.1f}/3 = {limit:.2f} kN",
        "V/(V_pl,d/3) = {demand:.2f}/{limit:.2f} = {utilisation:.2f}",
    ),
    "Share the load among more tubes or ties.",
)
END_FITTINGS = Rule(
    "diagonal-force",
    "EN 12811-1 10.2.4.2",
    "The axial force",
    "kN",
    ("N/N_R,d = {demand:.2f}/{limit:.2f} = {utilisation:.2f}",),
    "Brace more bays.",
)
ADVICE = {
    "standard": "Tie more lifts, shorten the bays or the lifts, or double the standards.",
    "ledger": "Shorten the bays, lower the load class or tie more frames.",
    "transom": "Make the deck narrower or the transoms closer.",
    "brace": "Add braces or shorten them.",
    "tie": "Add ties or façade braces, or stand the scaffold nearer the wall.",
    "base": "Wind the jacks out less, or lighten the legs.",
}


def compression_resistance(item: Tube, length: float) -> float:
    """Of a diagonal with its end fittings. Between the catalogue's points it follows a power of the length, and beyond
    them it falls as a strut's does."""
    if not item.compression_resistance:
        return item.axial_resistance or np.inf
    lengths, forces = np.log(item.compression_resistance).T
    falling = np.exp(np.interp(np.log(length), lengths, forces)) * min(np.exp(lengths[-1]) / length, 1.0) ** 2
    return min(float(falling), item.axial_resistance or np.inf)


def _end_fittings(analysis: Analysis, tension: Floats, compression: Floats) -> list[Verification]:
    model = analysis.model
    rows = []
    for member in model.members.values():
        if isinstance(item := member.component.item, Tube) and (item.axial_resistance or item.compression_resistance):
            limits = (item.axial_resistance or np.inf, compression_resistance(item, member.stations[-1]))
            rows += [(member.component.id, beam, *limits) for beam in member.beams]
    beams = [row[1] for row in rows]
    in_tension, in_compression = np.reshape([row[2:] for row in rows], (-1, 2)).T / MATERIAL_FACTOR / model.class_factor
    pulled = tension[:, beams] > compression[:, beams]
    force = np.maximum(tension, compression)[:, beams]
    limit = np.where(pulled, in_tension, in_compression)
    return END_FITTINGS.verify(analysis.name, [row[0] for row in rows], analysis.names, force, limit)


def check_tubes(analysis: Analysis, struts: Struts, offset_moments: Floats) -> list[Verification]:
    model, names, structure = analysis.model, analysis.names, analysis.name
    owners = np.array([part.id for part in model.parts])
    squash, plastic, plastic_shear = map(model.section_values, ("squash_load", "plastic_moment", "plastic_shear"))
    moment = analysis.stacked("moment")
    tension = np.maximum(analysis.end_tensions.max(axis=2), 0)
    # Past its buckling resistance a tube has failed that check; this one then only adds the frame's moment.
    axial = np.maximum(np.minimum(struts.compression, struts.resistance), tension)
    tubes = ~np.isin(model.roles, ("beam", ""))
    found = []
    for role in np.unique(model.roles[tubes]).tolist():
        at = model.beams_of(role)
        where = (structure, owners[at].tolist(), names)
        advice = ADVICE.get(role, "")
        title = "jack" if role == "base" else role
        found += replace(BUCKLING, check=f"{title}-buckling", advice=advice).verify(
            *where,
            struts.compression[:, at],
            struts.resistance[:, at],
            critical=struts.critical[:, at],
            length=struts.effective_length[:, at],
            slenderness=struts.slenderness[:, at],
            reduction=struts.reduction[:, at],
            squash=squash[at],
        )
        found += replace(BENDING, check=f"{title}-bending", advice=advice).verify(
            *where,
            moment[:, at] + struts.bow_moment[:, at] + offset_moments[:, at],
            reduced_moment(axial[:, at], squash[at], plastic[at]),
            frame=moment[:, at],
            added=struts.bow_moment[:, at],
            offset=offset_moments[:, at],
            bow=1000 * struts.bow[:, at],
            plastic=plastic[at],
            axial=axial[:, at],
            squash=squash[at],
        )
    where = (structure, owners[tubes].tolist(), names)
    found += TENSION.verify(*where, tension[:, tubes], squash[tubes])
    found += SHEAR.verify(
        *where, analysis.stacked("shear")[:, tubes], plastic_shear[tubes] / 3, plastic=plastic_shear[tubes]
    )
    return found + _end_fittings(analysis, tension, struts.compression)
