"""The partial factors, friction and service loads that the layouts and the design codes share.

A clause with no standard before it is one of EN 12811-1.
"""

from dataclasses import dataclass

LOAD_FACTOR = 1.5  # γF, 10.3.2
MATERIAL_FACTOR = 1.1  # γM, 10.3.2
STABILISING_FACTOR = 0.9  # EN 12812 Table 2
PERMANENT_FACTOR = 1.35  # EN 12812 9.2.2.1
CLASS_FACTORS = {"B1": 1.0, "B2": 1.15}  # EN 12812 equations 9 and 10
FRICTION_FACTOR = 1.3  # EN 12812 equation 15
# The least values of EN 12812 Table B.1. Unless the site gives its own, the ground counts as concrete.
FRICTION = {
    frozenset({"timber"}): 0.4,
    frozenset({"timber", "steel"}): 0.5,
    frozenset({"timber", "concrete"}): 0.8,
    frozenset({"steel"}): 0.2,
    frozenset({"steel", "concrete"}): 0.3,
    frozenset({"concrete"}): 0.5,
}
TUBE_DIAMETER = 0.0483  # m, of the tube that couplers fit (4.2.1.2)
LEAST_TUBE_WALL = 0.0032  # m, of that tube in steel (4.2.1.2)
COUPLER_OFFSET = 0.055  # m, between the centres of two tubes in a coupler (assumed)
GREATEST_SLIP = 37.5  # mm: a base plate in the middle of a sole board then reaches its edge
GREATEST_LIFT = 25.0  # mm: half of the pin that centres a standard on its base plate (assumed)


@dataclass(frozen=True)
class ServiceLoad:
    uniform: float  # q1, kN/m²
    on_500: float  # F1, kN
    on_200: float  # F2, kN
    partial: float  # q2, kN/m²
    partial_share: float  # a_p
    stored: float  # the share of q1 that stays out of service (6.2.9.2 b)


# Table 3 by load class. None is a landing on an access route (6.2.4).
SERVICE_LOADS: dict[int | None, ServiceLoad] = {
    None: ServiceLoad(1.0, 0.0, 1.5, 0.0, 0.0, 0.0),
    1: ServiceLoad(0.75, 1.5, 1.0, 0.0, 0.0, 0.0),
    2: ServiceLoad(1.5, 1.5, 1.0, 0.0, 0.0, 0.25),
    3: ServiceLoad(2.0, 1.5, 1.0, 0.0, 0.0, 0.25),
    4: ServiceLoad(3.0, 3.0, 1.0, 5.0, 0.4, 0.5),
    5: ServiceLoad(4.5, 3.0, 1.0, 7.5, 0.4, 0.5),
    6: ServiceLoad(6.0, 3.0, 1.0, 10.0, 0.5, 0.5),
}
F1_SIDE = 0.5  # m, of the square under F1 (6.2.2.3)
F2_SIDE = 0.2  # m, of the square under F2
LEAST_SHARE_OF_F1 = 1.5  # kN, on a board that is narrower than F1's square (6.2.2.3)
# 6.2.2.6: a birdcage carries q1 on this area, in m², and at most this pressure, in kN/m², on the rest.
BIRDCAGE_PATCH, BESIDE_THE_PATCH = 6.0, 0.75
