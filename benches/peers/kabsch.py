"""Fits rotations with SciPy. Usage: kabsch.py INPUT.json OUTPUT.json"""

import json
import sys
import time

import numpy as np
import scipy
from scipy.spatial.transform import Rotation


def main(source, target):
    with open(source) as file:
        work = json.load(file)
    pairs = [(np.array(moved), np.array(fixed)) for moved, fixed in work["pairs"]]
    timed = []
    for _ in range(work["runs"]):
        begun = time.perf_counter()
        fits = [Rotation.align_vectors(fixed, moved) for moved, fixed in pairs]
        timed.append(time.perf_counter() - begun)
    rotations = [rotation.as_matrix().tolist() for rotation, _ in fits]
    with open(target, "w") as file:
        json.dump({"version": scipy.__version__, "seconds": min(timed), "rotations": rotations}, file)


if __name__ == "__main__":
    main(*sys.argv[1:])
