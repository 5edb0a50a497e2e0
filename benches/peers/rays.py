"""Casts the table's rays with Embree and with VTK. Usage: rays.py INPUT.json OUTPUT.json

Only the casts are timed. Each peer gets one tree a piece and the rays already in its frame.
"""

import json
import sys
import time
from importlib.metadata import version

import numpy as np
from embreex.mesh_construction import TriangleMesh
from embreex.rtcore_scene import EmbreeScene
from vtkmodules.util.numpy_support import numpy_to_vtk, vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkPoints
from vtkmodules.vtkCommonDataModel import vtkCellArray, vtkPolyData
from vtkmodules.vtkFiltersGeneral import vtkOBBTree


class Segments:
    """The probes of every pose in one piece's frame, as one flat list."""

    def __init__(self, probes, inverses):
        origin, direction, start = (
            np.array([probe[key] for probe in probes]) for key in ("origin", "direction", "start")
        )
        turns = inverses[:, :3, :3].transpose(0, 2, 1)
        self.shape = (len(inverses), len(probes))
        self.on_ideal = (origin @ turns + inverses[:, None, :3, 3]).reshape(-1, 3)
        self.direction = (direction @ turns).reshape(-1, 3)
        self.behind = np.tile(-start, len(inverses))
        self.start = self.on_ideal - self.direction * self.behind[:, None]


def fastest(runs, cast):
    """The seconds of the fastest run, and its result."""
    timed = []
    for _ in range(runs):
        begun = time.perf_counter()
        result = cast()
        timed.append(time.perf_counter() - begun)
    return min(timed), result


def single(array):
    return np.ascontiguousarray(array, dtype=np.float32)


def cast_embree(vertices, triangles, rays, lines, runs):
    scene = EmbreeScene()
    TriangleMesh(scene, single(vertices), triangles.astype(np.int32))
    ray_batch = single(rays.start), single(rays.direction)
    line_batch = single(lines.start), single(lines.direction)
    lengths = single(2 * lines.behind)

    def cast():
        scene.run(*ray_batch, query="DISTANCE")
        return scene.run(*line_batch, dists=lengths, query="OCCLUDED")

    seconds, occluded = fastest(runs, cast)

    # The timed cast finds a ray's first hit only. The hit nearest the ideal takes one more.
    def gap(sign, limit):
        batch = single(rays.on_ideal), single(sign * rays.direction)
        found = scene.run(*batch, query="DISTANCE")
        return np.where(found < limit, found, np.inf)

    return seconds, np.minimum(gap(1, 1e9), gap(-1, rays.behind)), occluded != -1


def cast_vtk(vertices, triangles, rays, lines, runs):
    points, cells, surface, tree = vtkPoints(), vtkCellArray(), vtkPolyData(), vtkOBBTree()
    points.SetData(numpy_to_vtk(vertices, deep=True))
    for triangle in triangles.tolist():
        cells.InsertNextCell(3, triangle)
    surface.SetPoints(points)
    surface.SetPolys(cells)
    tree.SetDataSet(surface)
    tree.BuildLocator()

    past_the_piece = np.linalg.norm(np.ptp(vertices, axis=0)) + 2 * rays.behind.max()
    ends = (
        rays.on_ideal + rays.direction * past_the_piece,
        lines.on_ideal + lines.direction * lines.behind[:, None],
    )
    starts = np.concatenate([rays.start, lines.start])
    segments = list(zip(starts.tolist(), np.concatenate(ends).tolist()))
    hits = vtkPoints()
    hits.SetDataTypeToDouble()
    intersect = tree.IntersectWithLine
    seconds, met = fastest(runs, lambda: [intersect(a, b, hits, None) for a, b in segments])

    met = np.array(met) != 0
    gaps = np.full(len(rays.start), np.inf)
    for ray in np.flatnonzero(met[: len(gaps)]):
        intersect(*segments[ray], hits, None)
        found = vtk_to_numpy(hits.GetData())
        gaps[ray] = np.linalg.norm(found - rays.on_ideal[ray], axis=1).min()
    return seconds, gaps, met[len(gaps) :]


def answer(work, package, cast, stride):
    total, placements = 0.0, []
    for index, piece in enumerate(work["pieces"]):
        poses = range(index % stride, len(piece["inverses"]), stride)
        inverses = np.array(piece["inverses"])[poses]
        rays, lines = (Segments(work[key], inverses) for key in ("cost_rays", "cover_lines"))
        mesh = np.array(piece["vertices"]), np.array(piece["triangles"])
        seconds, gaps, covered = cast(*mesh, rays, lines, work["runs"])
        total += seconds
        for pose, gap, cover in zip(poses, gaps.reshape(rays.shape), covered.reshape(lines.shape)):
            struck = np.flatnonzero(np.isfinite(gap))
            placements.append(
                {
                    "piece": piece["id"],
                    "pose": pose,
                    "gaps": list(zip(struck.tolist(), gap[struck].tolist())),
                    "covers": np.flatnonzero(cover).tolist(),
                }
            )
    return {"version": version(package), "seconds": total, "placements": placements}


def main(source, target):
    with open(source) as file:
        work = json.load(file)
    answers = {
        "embree": answer(work, "embreex", cast_embree, 1),
        "vtk": answer(work, "vtk", cast_vtk, work["vtk_stride"]),
    }
    with open(target, "w") as file:
        file.write(json.dumps(answers))


if __name__ == "__main__":
    main(*sys.argv[1:])
