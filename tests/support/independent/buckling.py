"""The frame's elastic buckling modes, which OpenSees cannot give. Joints have their first stiffness, and bases hold."""

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import LinearOperator, eigsh, splu

from .frame import Forces
from .joints import NO_SPIN, RIGID

ONE_SPAN = np.array([[4.0, 2.0], [2.0, 4.0]])
BOWING = np.array([[4.0, -1.0], [-1.0, 4.0]]) / 30


def first_stiffness(law):
    return law[0][1] / law[0][0] if isinstance(law, tuple) else law


def _gather(local, elements, count):
    """From a matrix on each element's twelve local movements to one on all the frame's."""
    if not elements:
        return sparse.csr_array((0, 6 * count))
    axes, nodes = np.array([each.axes for each in elements]), np.array([each.nodes for each in elements])
    rows = local.shape[1]
    turned = np.einsum("erbi,eij->erbj", local.reshape(len(elements), rows, 4, 3), axes)
    columns = np.repeat((6 * nodes[:, :, None] + np.arange(6)).reshape(-1, 12), rows, axis=0)
    starts = np.arange(0, turned.size + 1, 12)
    return sparse.csr_array((turned.ravel(), columns.ravel(), starts), shape=(len(elements) * rows, 6 * count))


def _blocks(blocks):
    index = np.arange(len(blocks) + 1)
    return sparse.bsr_array((blocks, index[:-1], index)).tocsr()


def _bar_matrices(bars, lengths):
    """Each bar's deformations, the turning of its chord, and its stiffness."""
    chord = np.zeros((len(bars), 2, 12))
    chord[:, 0, 1], chord[:, 0, 7], chord[:, 1, 2], chord[:, 1, 8] = (
        -1 / lengths,
        1 / lengths,
        1 / lengths,
        -1 / lengths,
    )
    strain = np.zeros((len(bars), 6, 12))
    strain[:, (0, 5), (0, 3)] = -1
    strain[:, (0, 1, 2, 3, 4, 5), (6, 5, 11, 4, 10, 9)] = 1
    strain[:, 1:3] -= chord[:, :1]
    strain[:, 3:5] -= chord[:, 1:]
    stiffness = np.zeros((len(bars), 6, 6))
    for own, bar in zip(stiffness, bars, strict=True):
        section = bar.section
        own[0, 0], own[5, 5] = section.modulus * section.area, section.twisting
        own[1:3, 1:3] = section.modulus * section.about_z * ONE_SPAN
        own[3:5, 3:5] = section.modulus * section.about_y * ONE_SPAN
    return strain, chord, stiffness / lengths[:, None, None]


def _link_strains(links):
    strain = np.tile(np.hstack((-np.eye(6), np.eye(6))), (len(links), 1, 1))
    for own, link in zip(strain, links, strict=True):
        about_z, about_y = link.hinges
        own[1, (5, 11)] = -link.length * about_z, -link.length * (1 - about_z)
        own[2, (4, 10)] = link.length * about_y, link.length * (1 - about_y)
    return strain


class Elastic:
    def __init__(self, frame):
        self.frame, count = frame, len(frame.points)
        points, ends = np.array(frame.points), np.array([bar.nodes for bar in frame.bars])
        self.lengths = np.linalg.norm(points[ends[:, 1]] - points[ends[:, 0]], axis=1)
        strain, chord, stiffness = _bar_matrices(frame.bars, self.lengths)
        self._strain, self._chord = _gather(strain, frame.bars, count), _gather(chord, frame.bars, count)
        self._bars = _blocks(stiffness) @ self._strain
        link_strain = _gather(_link_strains(frame.links), frame.links, count)
        springs = np.array([first_stiffness(law) for link in frame.links for law in link.laws])
        self._links = sparse.diags_array(springs) @ link_strain
        ground = np.zeros((count, 6))
        for foot in frame.feet:
            ground[foot.node] = (RIGID, RIGID, RIGID, foot.rocking_stiffness, foot.rocking_stiffness, NO_SPIN)
        self._anchors = [anchor.node for anchor in frame.anchors]
        ground[self._anchors, :2] = RIGID
        members = self._strain.T @ self._bars + link_strain.T @ self._links
        self._stiffness = (members + sparse.diags_array(ground.ravel())).tocsc()
        symmetric = {"permc_spec": "MMD_AT_PLUS_A", "diag_pivot_thresh": 0.0, "options": {"SymmetricMode": True}}
        self._solve = splu(self._stiffness, **symmetric).solve

    def movements(self, loads):
        return self._solve(loads.ravel()).reshape(-1, 6)

    def forces(self, movements):
        bars, links = ((matrix @ movements.ravel()).reshape(-1, 6) for matrix in (self._bars, self._links))
        return Forces(bars, links, RIGID * movements[self._anchors, :3] * (1, 1, 0))

    def softening(self, compression, direction=None):
        """The geometric stiffness, with its sign changed. A direction keeps only what sways and bows that way."""
        leverage = compression * self.lengths
        bowing = np.zeros((len(leverage), 6, 6))
        bends = np.array([bar.section.about_z > 0 for bar in self.frame.bars])
        planes = np.tile(np.eye(2), (len(leverage), 1, 1))
        if direction is not None:
            # A turn about z moves a bar towards +y, and a turn about y moves it towards -z.
            shares = np.array([bar.axes[1:] @ direction for bar in self.frame.bars]) * (1, -1)
            planes = shares[:, :, None] * shares[:, None, :]
        planes *= leverage[:, None, None]
        bowing[:, 1:5, 1:5] = np.einsum("e,eab,ij->eaibj", bends, planes, BOWING).reshape(-1, 4, 4)
        swaying = self._chord.T @ _blocks(planes) @ self._chord
        return swaying + self._strain.T @ _blocks(bowing) @ self._strain

    def modes(self, softening, count):
        """(critical factor, shape) of the lowest modes, in order."""
        size = self._stiffness.shape[0]
        inverse, start = LinearOperator((size, size), self._solve), np.random.default_rng(0).normal(size=size)
        values, shapes = eigsh(softening, count, self._stiffness, Minv=inverse, which="LA", v0=start, tol=1e-4)
        return [(1 / values[each], shapes[:, each].reshape(-1, 6)) for each in np.argsort(-values) if values[each] > 0]
