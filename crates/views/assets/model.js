// The stored geometry, and where each piece is as the slider moves.

const data = JSON.parse(document.getElementById("data").textContent);

// The inverse of `pack` in packing.rs.
function unpack(list, columns = 1) {
  const digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_";
  const values = [];
  let bits = 0, weight = 1;
  for (const character of data.lists[list]) {
    const digit = digits.indexOf(character);
    bits += (digit % 32) * weight;
    weight *= 32;
    if (digit >= 32) continue;
    const before = values.length < columns ? 0 : values[values.length - columns];
    values.push(before + (bits % 2 ? -(bits + 1) / 2 : bits / 2));
    bits = 0;
    weight = 1;
  }
  return values;
}

const plus = (a, b, times = 1) => a.map((x, axis) => x + times * b[axis]);
const scaled = (a, factor) => a.map(x => x * factor);
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
const length = a => Math.hypot(...a);
const unit = a => scaled(a, 1 / (length(a) || 1));
const mix = (a, b, share) => plus(scaled(a, 1 - share), b, share);
const apply = (rows, a) => rows.map(row => dot(row, a));
const triples = values => Array.from({ length: values.length / 3 }, (_, i) => values.slice(3 * i, 3 * i + 3));

const readPoints = list => triples(scaled(unpack(list, 3), data.positionStep));

const readMesh = ([vertexList, triangleList]) => meshOf(readPoints(vertexList), triples(unpack(triangleList, 3)));

function meshOf(vertices, triangles) {
  const normals = vertices.map(() => [0, 0, 0]);
  for (const corners of triangles) {
    const [a, b, c] = corners.map(corner => vertices[corner]);
    const area = cross(plus(b, a, -1), plus(c, a, -1));
    for (const corner of corners) normals[corner] = plus(normals[corner], area);
  }
  const centre = scaled(vertices.reduce((a, b) => plus(a, b), [0, 0, 0]), 1 / (vertices.length || 1));
  const facing = unit(normals.reduce((a, b) => plus(a, b), [0, 0, 0]));
  return { vertices, triangles, centre, facing, normals: normals.map(unit) };
}

const readDistances = list => unpack(list).map(steps => (steps < 0 ? NaN : steps * data.distanceStep));

// The points of edges that have bone beside them, the highest last.
function readSteps(edges, heights) {
  const points = readPoints(edges);
  return readDistances(heights).map((height, at) => ({ height, point: points[at] })).sort((a, b) => a.height - b.height);
}

function readBent({ vertices, arrow, kerfs, strains }) {
  return { vertices: readPoints(vertices), arrow: readPoints(arrow), kerfs: kerfs.map(lines => lines.map(readPoints)), strains: readDistances(strains) };
}

// A step is unpacked when it is first shown.
const unpacked = [];
function readStep(index) {
  const { ideal, sinus, pieces, stages, fixed, fixedDistances, base, level } = data.steps[index];
  return (unpacked[index] ??= {
    level,
    ideal: readMesh(ideal),
    fixed: readMesh(fixed),
    fixedDistances: readDistances(fixedDistances),
    base: readMesh(base),
    sinus: new Set(unpack(sinus)),
    pieces: pieces.map(p => ({ ...p, mesh: readMesh(p.mesh), distances: readDistances(p.distances), arrow: readPoints(p.arrow) })),
    stages: stages.map(({ placed, layers, edges, heights, gap }) => ({
      gap,
      placed: new Map(placed.map(p => [p.piece, { ...p, distances: readDistances(p.distances), bent: p.bent && readBent(p.bent) }])),
      layers: unpack(layers),
      steps: readSteps(edges, heights),
    })),
  });
}

// The least of 1, 2 or 5 times a power of ten that is no less than `least`.
function roundStep(least) {
  const decade = 10 ** Math.floor(Math.log10(least));
  return [1, 2, 5, 10].find(factor => factor * decade >= least) * decade;
}

// One scale serves every step and stage, so that colours compare. At first it is the shortest
// that holds 95% of the results' vertices: the farthest would squeeze the rest into one colour.
const RANGES = [1, 2, 3, 5, 10, 15, 25, 50];
const firstRange = (() => {
  const placed = data.steps.flatMap(step => step.stages.flatMap(stage => stage.placed));
  const owners = placed.length > 0 ? placed : data.steps.flatMap(step => step.pieces);
  const all = owners.flatMap(owner => readDistances(owner.distances));
  return RANGES.find(range => all.filter(x => x > range).length <= 0.05 * all.length) ?? RANGES.at(-1);
})();

// A ball around the first step's skull and ideal, which frames every step.
const bounds = (() => {
  const { ideal, base, pieces } = readStep(0);
  const points = [ideal, base, ...pieces.map(piece => piece.mesh)].flatMap(mesh => mesh.vertices);
  const extreme = pick => points.reduce((a, b) => a.map((x, axis) => pick(x, b[axis])), points[0] ?? [0, 0, 0]);
  const centre = mix(extreme(Math.min), extreme(Math.max), 0.5);
  return { centre, radius: points.reduce((most, point) => Math.max(most, length(plus(point, centre, -1))), 1) };
})();

// The rows of the rotation that is `share` of a quaternion's.
function rotationRows([i, j, k, real], share) {
  const half = share * Math.acos(Math.min(1, Math.abs(real)));
  const [x, y, z] = scaled(unit([i, j, k]), Math.sin(half) * (real < 0 ? -1 : 1));
  const w = Math.cos(half);
  return [
    [1 - 2 * (y * y + z * z), 2 * (x * y - z * w), 2 * (x * z + y * w)],
    [2 * (x * y + z * w), 1 - 2 * (x * x + z * z), 2 * (y * z - x * w)],
    [2 * (x * z - y * w), 2 * (y * z + x * w), 1 - 2 * (x * x + y * y)],
  ];
}

const atRest = { rows: rotationRows([0, 0, 0, 1], 0), shift: [0, 0, 0] };

const between = (before, after, share) => before.map((point, index) => mix(point, after[index], share));

// A piece's mesh with `share` of its bend.
const bentBy = (mesh, placed, share) => (placed?.bent ? meshOf(between(mesh.vertices, placed.bent.vertices, share), mesh.triangles) : mesh);

// A piece lifts off and travels around the head, not through it.
function pose(mesh, placed, share) {
  if (!placed) return atRest;
  const start = mesh.centre;
  const end = plus(apply(rotationRows(placed.rotation, 1), start), placed.translation);
  const arch = 4 * share * (1 - share);
  const direction = unit(plus(mix(unit(start), unit(end), share), [0, 0, 0.05], arch));
  const distance = (1 - share) * length(start) + share * length(end) + 0.15 * bounds.radius * arch;
  const rows = rotationRows(placed.rotation, share);
  return { rows, shift: plus(scaled(direction, distance), apply(rows, start), -1) };
}

