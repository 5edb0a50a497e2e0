// What a wish comes to in one step, and the views that show a part of it. Angles are in degrees.

const ZOOMS = [0.4, 6];
const DEGREE = Math.PI / 180;
const clamp = (value, low, high) => Math.min(high, Math.max(low, value));

// What is wanted, as far as its step can show it. The wish outlives a step with no plan.
function possible(wish) {
  const { pieces, stages } = readStep(wish.step);
  const stage = Math.min(wish.stage, stages.length - 1);
  const strain = Math.max(0, ...[...(stages[stage]?.placed.values() ?? [])].map(p => (p.bent ? Math.max(p.figures.strain, 0.01) : 0)));
  const modes = {
    pieces: true,
    distance: [...pieces, ...(stages[stage]?.placed.values() ?? [])].some(p => p.distances.length > 0),
    cover: stages[stage]?.layers.length > 0,
    steps: stages[stage]?.steps.length > 0,
    bending: strain > 0,
    section: true,
    level: true,
  };
  const mode = modes[wish.mode] ? wish.mode : "pieces";
  const isStill = stage < 0 || mode === "cover" || mode === "steps";
  // Steps and strains have scales of their own, which hold the highest.
  const highest = stages[stage]?.steps.at(-1)?.height ?? 0;
  const own = { steps: Math.max(5, highest), bending: strain }[mode];
  const range = own ? (RANGES.find(range => range >= own) ?? RANGES.at(-1)) : wish.range;
  const view = mode === "level" ? { turn: 180, tilt: 90 } : {};
  return { ...wish, ...view, stage, modes, mode, isStill, range, share: stage < 0 ? 0 : isStill ? 1 : wish.share };
}

// `turn` is 0 in front of the face and grows towards the patient's left.
function cameraAxes({ turn, tilt }) {
  const [round, up] = [turn * DEGREE, tilt * DEGREE];
  const nearer = [-Math.sin(round) * Math.cos(up), Math.cos(round) * Math.cos(up), Math.sin(up)];
  const right = [-Math.cos(round), -Math.sin(round), 0];
  return [right, cross(right, nearer), nearer];
}

function viewFrom([x, y, z]) {
  const turn = x === 0 && y === 0 ? 180 : Math.atan2(-x, y) / DEGREE;
  return { turn, tilt: Math.atan2(z, Math.hypot(x, y)) / DEGREE, zoom: 1, across: 0, down: 0 };
}

// Face on or, for a section, from where the cut passes through it.
function viewOfPiece({ step, stage, mode, share, chosen }) {
  const { pieces, stages } = readStep(step);
  const { mesh } = pieces[chosen];
  const { rows, shift } = pose(mesh, stages[stage]?.placed.get(chosen), share);
  if (mode !== "section") return viewFrom(apply(rows, mesh.facing));
  const [x, y] = plus(plus(apply(rows, mesh.centre), shift), bounds.centre, -1);
  return viewFrom([-y, x, 0]);
}

