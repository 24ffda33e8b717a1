"""NGSolve for the script, with its sparse Cholesky, on quadrilaterals and hexahedra."""

from itertools import product
from typing import NamedTuple

import ngsolve as ng
import numpy as np
from netgen import meshing
from scipy import sparse


class Matrix(NamedTuple):
    csr: sparse.csr_array
    places: dict
    """Where its entries stand in the whole matrix, once that is known."""


def _inside(box, points):
    return ((points >= box[0] - 1e-9) & (points <= box[1] + 1e-9)).all(axis=-1)


def _csr(matrix):
    values, columns, starts = matrix.CSR()
    return sparse.csr_array((np.array(values), np.array(columns), np.array(starts, dtype=np.int32)), shape=matrix.shape)


def _keys(csr):
    return np.repeat(np.arange(csr.shape[0]) * csr.shape[1], np.diff(csr.indptr)) + csr.indices


def _matrix(form):
    return Matrix(_csr(form.Assemble().mat), {})


class Library:
    def __init__(self, lines, boxes, order):
        self.boxes, self.order, dimension = boxes, order, len(lines)
        grid = np.stack(np.meshgrid(*lines, indexing="ij"), axis=-1)
        numbers, points = np.arange(grid.size // dimension).reshape(grid.shape[:-1]), grid.reshape(-1, dimension)
        around = [(0, 0), (1, 0), (1, 1), (0, 1)]
        offsets = around if dimension == 2 else [(*pair, z) for z in (0, 1) for pair in around]
        cells = np.array([numbers[tuple(slice(c, c - 1 or None) for c in corner)].ravel() for corner in offsets]).T
        owned = [cells[_inside(box, points[cells].mean(axis=1))] for box in boxes]
        used = np.unique(np.concatenate(owned))
        mesh = meshing.Mesh(dim=dimension)
        mesh.AddPoints(np.ascontiguousarray(np.pad(points[used], ((0, 0), (0, 3 - dimension)))))

        def add(name, size, nodes):
            mesh.AddElements(
                size,
                mesh.AddRegion(name, dim=size),
                np.ascontiguousarray(used.searchsorted(nodes), dtype=np.int32),
                base=0,
            )

        self._patches, self._wholes = {}, {}
        for n, own in enumerate(owned):
            add(f"b{n}", dimension, own)
            for axis, end in product(range(dimension), (0, 1)):
                corners = [k for k, corner in enumerate(offsets) if corner[axis] == end]
                corners = corners if axis == 2 or dimension == 2 else [corners[k] for k in (0, 1, 3, 2)]
                faces = own[:, corners][points[own[:, corners[0]], axis] == boxes[n][end, axis]]
                middles = points[faces].mean(axis=1)
                neighbour = np.max(
                    [np.where(_inside(box, middles) & (m != n), m, -1) for m, box in enumerate(boxes)], axis=0
                )
                for other in np.unique(neighbour).tolist():
                    self._patches[n, axis, end, other] = name = f"f{n}_{axis}{end}_{other + 1}"
                    add(name, dimension - 1, faces[neighbour == other])
        self.mesh = ng.Mesh(mesh)
        self.space = ng.H1(self.mesh, order=order)
        self.size, (self._u, self._v) = self.space.ndof, self.space.TnT()
        self.one = (np.arange(self.size) < len(used)) * 1.0
        self.nodal = self.modal = self.dual = lambda values: values
        self.points = points[used]
        if dimension == 2 and order == 2:
            self._to_nodes(
                lines, np.array(np.unravel_index(used, numbers.shape)).T, used.searchsorted(np.vstack(owned))
            )

    def _to_nodes(self, lines, places, cells):
        """Its basis is hierarchical. These turn it to values at the corners, mid-sides and centres, and back."""
        edges = np.array([[vertex.nr for vertex in edge.vertices] for edge in self.mesh.edges])
        self.points = np.vstack([self.points, self.points[edges].mean(axis=1), self.points[cells].mean(axis=1)])
        fine = np.vstack([2 * places, places[edges].sum(axis=1), places[cells].sum(axis=1) // 2])
        flat = fine @ (2 * len(lines[1]) - 1, 1)
        sizes = np.ones(self.size)
        for first in (len(places), len(places) + len(edges)):
            sizes[first:] = self.probes(self.points[[first]])[0, first]

        def spread(half):
            odd = [np.arange(2 * len(own) - 2) % 2 * half for own in lines]
            along = [sparse.diags_array([own[::-1], np.ones(len(own) + 1), own], offsets=(-1, 0, 1)) for own in odd]
            return sparse.kron(*along, format="csr")[flat][:, flat]

        forth, back = (spread(0.5) * sizes).tocsr(), (spread(-0.5) / sizes[:, None]).tocsr()
        self.nodal, self.modal, self.dual = (lambda values: (forth @ values.T).T), back.dot, back.T.dot

    def mass(self, n):
        return _matrix(ng.BilinearForm(self._u * self._v * ng.dx(f"b{n}"), check_unused=False))

    def laplacian(self, n):
        return _matrix(ng.BilinearForm(ng.grad(self._u) * ng.grad(self._v) * ng.dx(f"b{n}"), check_unused=False))

    def face(self, n, axis, end, covers):
        names = [name for key, name in self._patches.items() if key[:3] == (n, axis, end) and key[3] not in covers]
        return (
            _matrix(ng.BilinearForm(self._u * self._v * ng.ds("|".join(names)), check_unused=False)) if names else None
        )

    def foreign(self, csr):
        """It links unknowns that share no element, so the whole matrix needs room for it."""
        pattern = _matrix(ng.BilinearForm(self._u * self._v * ng.dx)).csr
        pattern.data[:] = 1
        pattern = (pattern + abs(csr)).tocoo()
        whole = ng.la.SparseMatrixd.CreateFromCOO(
            pattern.row.tolist(), pattern.col.tolist(), pattern.data.tolist(), *csr.shape
        )
        self._wholes[self.size] = whole, _keys(_csr(whole))
        return Matrix(csr, {})

    def factor(self, terms, free):
        if len(free) not in self._wholes:
            u, v = (self.space if len(free) == self.size else self._vectors).TnT()
            whole = ng.BilinearForm(u * v * ng.dx(intrules={ng.HEX: ng.IntegrationRule(ng.HEX, 0)})).Assemble().mat
            self._wholes[len(free)] = whole, _keys(_csr(whole))
        matrix, keys = self._wholes[len(free)]
        values = matrix.AsVector().FV().NumPy()
        values[:] = 0
        for size, part in terms:
            if not part.places:
                part.places[0] = keys.searchsorted(_keys(part.csr))
            values[part.places[0]] += size * part.csr.data
        if getattr(self, "_free", None) is not free:
            self._free, self._bits = free, ng.BitArray(free.tolist())
        inverse, given, found = (
            matrix.Inverse(self._bits, inverse="sparsecholesky"),
            matrix.CreateColVector(),
            matrix.CreateColVector(),
        )
        into, out_of = given.FV().NumPy(), found.FV().NumPy()

        def solve(loads):
            into[:] = loads
            inverse.Mult(given, found)
            return out_of.copy()

        return solve

    def probes(self, places):
        rows = np.zeros((len(places), self.size))
        for row, place in zip(rows, places, strict=True):
            point = self.mesh(*place)
            element = ng.ElementId(ng.VOL, point.nr)
            row[list(self.space.GetDofNrs(element))] = self.space.GetFE(element).CalcShape(*point.pnt)
        return rows

    def elasticity(self, n, nu):
        if n == 0:
            self._vectors = ng.VectorH1(self.mesh, order=self.order)
        u, v = self._vectors.TnT()
        energy = (
            ng.InnerProduct(ng.Sym(ng.Grad(u)), ng.Sym(ng.Grad(v))) + nu / (1 - 2 * nu) * ng.div(u) * ng.div(v)
        ) / (1 + nu)
        push = ng.BilinearForm(self._u * ng.div(v) / (1 - 2 * nu) * ng.dx(f"b{n}"), check_unused=False)
        return _matrix(ng.BilinearForm(energy.Compile() * ng.dx(f"b{n}"), check_unused=False)), _matrix(push).csr

    def unheld(self):
        def on(*patterns):
            return np.array(list(self.space.GetDofs(self.mesh.Boundaries("|".join([*patterns, "f1_10_0"])))))

        return ~np.concatenate([on("f._00_0", "f1_01_0"), on(), on("f._20_0", "f1_21_0")])

    def strains(self, places):
        field = ng.GridFunction(self._vectors)
        strain, points = ng.Sym(ng.Grad(field)), self.mesh(*places.T)

        def at(moved):
            field.vec.FV().NumPy()[:] = moved
            return strain(points).reshape(-1, 3, 3)

        return at
