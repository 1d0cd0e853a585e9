"""The frame in OpenSees, with corotational bars. OpenSees holds one model at a time."""

import os
from itertools import count

import numpy as np
import openseespy.opensees as ops

from .frame import Forces
from .joints import FIXED, FREE, NO_SPIN, RIGID

BEARING = 1e5  # kN/m, under a base
GRIP = 2e3  # kN/m: a base's stiffness until it slides
SEATING = 1e-3  # kN
ITERATIONS = 80
RIM_POINTS = 8
UPRIGHT = ("-orient", 0.0, 0.0, 1.0, 1.0, 0.0, 0.0)
TOLERANCE = 2e-3  # kN, on all the unbalanced forces together. A test of their work can pass by chance


class Solver:
    def __init__(self, frame, points, loads):
        self.frame, self.load_factor = frame, 0.0
        self._materials, self._tags = {}, count(len(points) + len(frame.bars) + len(frame.links))
        ops.wipe()
        ops.logFile(os.devnull, "-noEcho")
        ops.model("basic", "-ndm", 3, "-ndf", 6)
        for node, point in enumerate(points.tolist()):
            ops.node(node, *point)
        for tag, bar in enumerate(frame.bars):
            self._add_bar(tag, bar)
        for tag, link in enumerate(frame.links, len(frame.bars)):
            springs = ("-mat", *map(self._material, link.laws), "-dir", 1, 2, 3, 4, 5, 6)
            axes = ("-orient", *link.axes[:2].ravel().tolist())
            if link.length:
                ops.element("twoNodeLink", tag, *link.nodes, *springs, *axes, "-shearDist", *link.hinges)
            else:
                ops.element("zeroLength", tag, *link.nodes, *springs, *axes)
        for foot in frame.feet:
            self._add_foot(foot, points[foot.node].tolist())
        for anchor in frame.anchors:
            ops.fix(anchor.node, 1, 1, 0, 0, 0, 0)
        ops.timeSeries("Linear", 1)
        ops.pattern("Plain", 1, 1)
        for node in np.flatnonzero(loads.any(axis=1)).tolist():
            ops.load(node, *loads[node].tolist())
        ops.constraints("Plain")
        ops.numberer("RCM")
        ops.system("SparseSYM")
        ops.test("NormUnbalance", TOLERANCE, ITERATIONS)
        ops.algorithm("Newton")
        ops.integrator("LoadControl", 0.0)
        ops.analysis("Static")
        self._seat()

    def _seat(self):
        """Press each base down by a hair, so that the first step starts with all of them in contact."""
        ops.analyze(1)
        ops.timeSeries("Constant", 2)
        ops.pattern("Plain", 2, 2)
        for foot in self.frame.feet:
            ops.load(foot.node, 0.0, 0.0, -SEATING, 0.0, 0.0, 0.0)
        ops.test("FixedNumIter", 4)
        ops.analyze(1)
        ops.test("NormUnbalance", TOLERANCE, ITERATIONS)

    def _material(self, law):
        if law not in self._materials:
            tag = self._materials[law] = next(self._tags)
            if isinstance(law, tuple):
                strains, stresses = np.concatenate((-np.array(law[::-1]), law)).T.tolist()
                ops.uniaxialMaterial("ElasticMultiLinear", tag, "-strain", *strains, "-stress", *stresses)
            else:
                ops.uniaxialMaterial("Elastic", tag, float(law))
        return self._materials[law]

    def _add_bar(self, tag, bar):
        section = bar.section
        if not section.about_z:
            ops.element("corotTruss", tag, *bar.nodes, section.area, self._material(section.modulus))
            return
        ops.geomTransf("Corotational", tag, *bar.axes[2].tolist())
        properties = (section.area, section.modulus, section.twisting, 1.0, section.about_y, section.about_z)
        ops.element("elasticBeamColumn", tag, *bar.nodes, *properties, tag)

    def _add_foot(self, foot, point):
        ground = next(self._tags)
        ops.node(ground, *point)
        ops.fix(ground, 1, 1, 1, 1, 1, 1)
        plate, tilt = foot.node, FREE
        if foot.rocking_radius:
            plate, tilt = next(self._tags), FIXED
            ops.node(plate, *point)
            self._add_rim(foot, plate)
        friction = next(self._tags)
        ops.frictionModel("Coulomb", friction, foot.friction)
        vertical, twist, tilt = map(self._material, (BEARING, NO_SPIN, tilt))
        springs = ("-P", vertical, "-T", twist, "-My", tilt, "-Mz", tilt)
        ops.element("flatSliderBearing", next(self._tags), ground, plate, friction, GRIP, *springs, *UPRIGHT)
        # A lifted base must keep some stiffness.
        faint = map(self._material, (FREE, FREE, FREE, FREE, FREE, NO_SPIN))
        ops.element("zeroLength", next(self._tags), ground, plate, "-mat", *faint, "-dir", 1, 2, 3, 4, 5, 6)

    def _add_rim(self, foot, plate):
        """Points round the edge of the shaft that only push, so that the moment cannot pass N d/2."""
        contact, section, radius = next(self._tags), next(self._tags), foot.rocking_radius
        stiffness = 2 * foot.rocking_stiffness / (RIM_POINTS * radius**2)
        ops.uniaxialMaterial("Elastic", contact, 1e-4 * stiffness, 0.0, stiffness)
        ops.section("Fiber", section, "-GJ", FIXED)
        for angle in np.linspace(0, 2 * np.pi, RIM_POINTS, endpoint=False):
            ops.fiber(radius * np.cos(angle), radius * np.sin(angle), 1.0, contact)
        ops.element("zeroLengthSection", next(self._tags), plate, foot.node, section, *UPRIGHT)
        held = self._material(RIGID)
        ops.element("zeroLength", next(self._tags), plate, foot.node, "-mat", held, held, "-dir", 1, 2)

    def load_to(self, load_factor):
        """Whether an equilibrium was found. If not, the frame stays as it was."""
        # A lifted bearing reports a stiffness that it has lost, which stalls plain Newton.
        ops.algorithm("KrylovNewton", "-maxDim", 8)
        ops.integrator("LoadControl", load_factor - self.load_factor)
        found = ops.analyze(1) == 0
        if found:
            self.load_factor = load_factor
        return found

    def forces(self):
        bars, first_link = np.zeros((len(self.frame.bars), 6)), len(self.frame.bars)
        for tag, bar in enumerate(self.frame.bars):
            bars[tag, : 6 if bar.section.about_z else 1] = ops.eleResponse(tag, "basicForce")
        links = [ops.eleResponse(first_link + index, "basicForce") for index in range(len(self.frame.links))]
        ops.reactions()
        anchors = [ops.nodeReaction(anchor.node)[:3] for anchor in self.frame.anchors]
        return Forces(bars, np.reshape(links, (-1, 6)), np.reshape(anchors, (-1, 3)))

    def movements(self):
        return np.array([ops.nodeDisp(node) for node in range(len(self.frame.points))])
