"""Reads a plan's solids with VTK. Usage: solids.py FOLDER THICKNESS"""

import sys
from pathlib import Path

import vtk


def read(path):
    reader = vtk.vtkSTLReader()
    reader.SetFileName(str(path))
    reader.Update()
    return reader.GetOutput()


def faces(mesh):
    ids = mesh.GetPolys().GetConnectivityArray()
    return [[int(ids.GetValue(3 * face + k)) for k in range(3)] for face in range(mesh.GetNumberOfPolys())]


def faulty_edges(mesh):
    edges = vtk.vtkFeatureEdges()
    edges.SetInputData(mesh)
    edges.ExtractAllEdgeTypesOff()
    edges.BoundaryEdgesOn()
    edges.NonManifoldEdgesOn()
    edges.Update()
    return edges.GetOutput().GetNumberOfCells()


def crossings(mesh):
    """The edges that pass through a triangle with which they share no vertex."""
    locator = vtk.vtkStaticCellLocator()
    locator.SetDataSet(mesh)
    locator.BuildLocator()
    corners = faces(mesh)
    count = 0
    for ends in {(min(f[k], f[k - 1]), max(f[k], f[k - 1])) for f in corners for k in range(3)}:
        hit = vtk.vtkIdList()
        locator.IntersectWithLine(mesh.GetPoint(ends[0]), mesh.GetPoint(ends[1]), 0.0, vtk.vtkPoints(), hit)
        count += any(set(ends).isdisjoint(corners[hit.GetId(k)]) for k in range(hit.GetNumberOfIds()))
    return count


def mass(mesh):
    properties = vtk.vtkMassProperties()
    properties.SetInputData(mesh)
    properties.Update()
    return properties


def grooved(solid, sheet, thickness):
    """The vertices that lie on neither face."""
    distance = vtk.vtkImplicitPolyDataDistance()
    distance.SetInput(sheet)
    depths = [-distance.EvaluateFunction(solid.GetPoint(k)) for k in range(solid.GetNumberOfPoints())]
    assert min(depths) > -0.05, "the solid stands out of the bone"
    return sum(0.2 * thickness < depth < 0.4 * thickness for depth in depths)


folder = Path(sys.argv[1])
thickness = float(sys.argv[2])
sheets = sorted(folder.glob("pieces/*-before.stl"))
assert sheets
twice = vtk.vtkAppendPolyData()
shifted = vtk.vtkTransformFilter()
shifted.SetTransform(vtk.vtkTransform())
shifted.GetTransform().Translate(1, 1, 1)
shifted.SetInputData(read(str(sheets[0]).replace("-before", "-solid")))
twice.AddInputData(shifted.GetInput())
twice.AddInputConnection(shifted.GetOutputPort())
twice.Update()
assert crossings(twice.GetOutput()) > 0, "two solids that cross are not seen to"

for path in sheets + [folder / "fixed.stl"]:
    sheet = read(path)
    solid = read(path.with_name(path.stem.removesuffix("-before") + "-solid.stl"))
    assert faulty_edges(solid) == 0, f"{path}: the solid is not closed"
    assert crossings(solid) == 0, f"{path}: the solid crosses itself"
    share = mass(solid).GetVolume() / (thickness * mass(sheet).GetSurfaceArea())
    assert 0.9 < share < 1.01, f"{path}: the solid has {share} of its volume"
    assert path not in sheets or grooved(solid, sheet, thickness) > 50, f"{path}: no mark"
