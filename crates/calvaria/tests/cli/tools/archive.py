"""Checks table.npz against plan/plan.json, with nothing but what the manual says."""

import hashlib
import json

import numpy as np

table = dict(np.load("table.npz"))
plan = json.load(open("plan/plan.json"))
faces = len(table["weight"])
assert table["version"] == 1
assert len(table["cost"]) == len(table["piece"]) == len(table["site"]) == plan["placements"]
assert table["cover"].dtype == np.uint8 and table["sinus"].dtype == bool

defining = ["cost", "piece", "cover", "piece_region", "piece_cut", "weight"]
digest = hashlib.sha256(b"".join(table[name].tobytes() for name in defining))
assert digest.hexdigest() == table["checksum"]

cover = np.unpackbits(table["cover"], axis=1, count=faces, bitorder="little").astype(bool)
for placed in plan["pieces"]:
    placement = placed["placement"]
    piece = table["piece"][placement]
    assert list(np.flatnonzero(cover[placement])) == placed["covers"]
    assert np.isclose(table["cost"][placement], placed["cost"])
    assert table["piece_region"][piece] == placed["region"]
    assert table["piece_cut"][piece] == (-1 if placed["cut"] is None else placed["cut"])
    assert np.isclose(table["piece_area"][piece], placed["area"])
assert (table["piece_cut"] == -1).sum() == 5

sinus = plan["sinus_vertices"] or plan["sinus_faces"]
assert list(np.flatnonzero(table["sinus"])) == sinus
covered = cover[[placed["placement"] for placed in plan["pieces"]]].any(axis=0)
assert np.isclose(100 * table["weight"][covered].sum() / table["weight"][~table["sinus"]].sum(), plan["coverage"])

assert table["centre"].shape == table["normal"].shape == (faces, 3)
assert ((table["centre"] * table["normal"]).sum(axis=1) > 0).all()
for face, row in enumerate(table["neighbours"]):
    beside = row[row >= 0]
    assert len(beside) > 0 and all(face in table["neighbours"][other] for other in beside)
    assert (np.linalg.norm(table["centre"][beside] - table["centre"][face], axis=1) < 60).all()
if plan["sinus_vertices"] is None:
    assert np.allclose(table["vertices"][table["triangles"]].mean(axis=1), table["centre"])
