"""Loads a scan and a plan with VTK by the rules of 3D Slicer, and checks that they line up.

The rules are those of Slicer's vtkMRMLModelStorageNode, vtkMRMLMarkupsJsonStorageNode and
vtkCurveGenerator. Usage: slicer.py SCAN PLAN_FOLDER
"""

import json
import sys
from pathlib import Path

import numpy as np
from vtkmodules.util.numpy_support import numpy_to_vtk, vtk_to_numpy
from vtkmodules.vtkCommonComputationalGeometry import vtkCardinalSpline, vtkParametricSpline
from vtkmodules.vtkCommonCore import vtkPoints
from vtkmodules.vtkFiltersCore import vtkImplicitPolyDataDistance
from vtkmodules.vtkIOGeometry import vtkOBJReader, vtkSTLReader
from vtkmodules.vtkIOPLY import vtkPLYReader

TURN = np.array([-1.0, -1.0, 1.0])
# Millimetres: bone from the scan, whose vault is resampled; a curve from its segments;
# and two copies of a mesh, one in single precision.
ON_SCAN, STRAIGHT, SAME = 0.5, 0.0101, 0.001


def read(path):
    """The mesh as stored, and what to multiply it by to get Slicer's scene."""
    reader = {".stl": vtkSTLReader, ".ply": vtkPLYReader, ".obj": vtkOBJReader}[path.suffix]()
    reader.SetFileName(str(path))
    reader.Update()
    if path.suffix == ".ply":
        comments = reader.GetComments()
        header = " ".join(map(comments.GetValue, range(comments.GetNumberOfValues())))
    else:
        header = reader.GetHeader() if path.suffix == ".stl" else reader.GetComment()
    return reader.GetOutput(), 1.0 if "SPACE=RAS" in (header or "") else TURN


def vertices(mesh):
    return vtk_to_numpy(mesh.GetPoints().GetData()).astype(float)


def in_scene(path):
    mesh, factor = read(path)
    return vertices(mesh) * factor


def assert_on(path, points, tolerance, what):
    mesh, factor = read(path)
    distance = vtkImplicitPolyDataDistance()
    distance.SetInput(mesh)
    worst = max(abs(distance.EvaluateFunction(point)) for point in points[::7] * factor)
    assert worst < tolerance, f"{what} lies {worst:.3f} mm from {path.name}"


def straying(controls):
    """How far the curve that Slicer draws leaves the segments between its control points."""
    points, spline = vtkPoints(), vtkParametricSpline()
    points.SetData(numpy_to_vtk(controls, deep=True))
    for choose in spline.SetXSpline, spline.SetYSpline, spline.SetZSpline:
        choose(vtkCardinalSpline())
    spline.SetPoints(points)
    spline.SetParameterizeByLength(False)
    segments, worst, drawn = len(controls) - 1, 0.0, [0.0] * 3
    for index, (start, chord) in enumerate(zip(controls, np.diff(controls, axis=0))):
        for step in range(10):
            spline.Evaluate([(index + step / 10) / segments, 0, 0], drawn, [0.0] * 9)
            along = np.clip((drawn - start) @ chord / max(chord @ chord, 1e-30), 0, 1)
            worst = max(worst, np.linalg.norm(drawn - start - along * chord))
    return worst


scan, folder = map(Path, sys.argv[1:])
plan = json.loads((folder / "plan.json").read_text())
assert plan["pieces"]
for piece in plan["pieces"]:
    bone = folder / piece["mesh"]
    before, after = (bone.with_name(f"{bone.stem}-{stage}.stl") for stage in ["before", "after"])
    for path in bone, before:
        assert_on(scan, in_scene(path), ON_SCAN, path.name)
    mesh, factor = read(bone)
    motion = np.array(piece["refined_transform"])
    assert_on(after, (vertices(mesh) @ motion[:3, :3].T + motion[:3, 3]) * factor, SAME, "a motion")

# The base goes 15 mm straight down under a vault that has none.
fixed = in_scene(folder / "fixed.stl")
assert_on(folder / "head-after.stl", fixed, SAME, "fixed.stl")
assert_on(scan, fixed, 16, "fixed.stl")

# The ideal differs from the scan, but lies where the head frame says, as the pieces do.
coarse, full = folder / plan["ideal"], folder / "ideal-full.stl"
assert_on(full, in_scene(coarse), ON_SCAN, coarse.name)
assert_on(scan, in_scene(full), 15, full.name)
frame = np.array(plan["head_frame"])
heights = (vertices(read(coarse)[0]) - frame[:3, 3]) @ frame[:3, 2]
assert -ON_SCAN < heights.min() and heights.min() < (plan["centre"] - frame[:3, 3]) @ frame[:3, 2]

for curve in json.loads((folder / "cuts.mrk.json").read_text())["markups"]:
    controls = np.array([point["position"] for point in curve["controlPoints"]])
    controls *= 1.0 if curve["coordinateSystem"] == "RAS" else TURN
    assert_on(scan, controls, ON_SCAN, curve["name"])
    off = straying(controls)
    assert off < STRAIGHT, f"{curve['name']} is drawn {off:.3f} mm from its segments"
