// Draws a state: { step, stage, mode, range, share, turn, tilt, zoom, across, down, chosen }.

const canvas = document.getElementById("picture");
const INK = "#20242a";
// The ideal is drawn this share of the head's radius farther away than it is, so that it shows
// through gaps but does not hide the pieces that lie just under it.
const IDEAL_SET_BACK = 0.4;
// In CSS pixels: the least room around a piece's number.
const LABEL_ROOM = 10;
// In mm: how far behind other bone an edge may lie and still be marked.
const EDGE_SLACK = 3;
// What owns a sample of the bone that stays. Pieces count from 0.
const FIXED = -2, BASE = -3;
const rasters = new Map();
let latestRaster;

function rasterOf(width, height) {
  const key = `${width}x${height}`;
  if (!rasters.has(key)) {
    // One rough and one fine are in use at a time.
    if (rasters.size > 1) rasters.clear();
    rasters.set(key, new Raster(width, height));
  }
  return rasters.get(key);
}

// In CSS pixels to the mm.
const scaleOf = ({ zoom }, width, height) => (zoom * Math.min(width, height)) / (1.85 * bounds.radius);

function drawBone(raster, step, stage, { mode, range, share, chosen }) {
  const { colours } = data;
  const setBack = IDEAL_SET_BACK * bounds.radius;
  if (share > 0) raster.draw(step.ideal, atRest, { colourOf: () => colours.ideal, setBack, paleness: 1 - share });
  const values = mode === "distance" && step.fixedDistances.length > 0 ? step.fixedDistances : null;
  raster.draw(step.base, atRest, { owner: BASE, colourOf: () => colours.fixed });
  raster.draw(step.fixed, atRest, { owner: FIXED, colourOf: () => colours.fixed, values, range });
  // Bone that is not placed fades away, so it is drawn last.
  const isPlaced = index => Number(stage?.placed.has(index) ?? false);
  for (const owner of [...step.pieces.keys()].sort((a, b) => isPlaced(b) - isPlaced(a))) {
    const { mesh, colour, distances } = step.pieces[owner];
    const placed = stage?.placed.get(owner);
    const opacity = placed || chosen === owner ? 1 : 1 - 2 * share;
    if (opacity <= 0) continue;
    const after = placed?.distances ?? distances;
    const distanceAt = (_, v) => (share === 0 ? distances[v] : share === 1 ? after[v] : (1 - share) * distances[v] + share * after[v]);
    const strains = mode === "bending" && placed ? (placed.bent?.strains ?? mesh.vertices.map(() => 0)) : null;
    raster.draw(bentBy(mesh, placed, share), pose(mesh, placed, share), {
      owner,
      opacity,
      range,
      colourOf: () => ({ distance: colours.ideal, steps: colours.bone, bending: colours.bone })[mode] ?? colour,
      values: mode === "distance" ? Float32Array.from(mesh.vertices, distanceAt) : strains,
      // The chosen piece shows whole, even where others lie on it.
      setBack: chosen === owner && share === 1 ? -setBack / 3 : 0,
    });
  }
}

// The ideal by how many pieces lie over it, under the outlines of those pieces.
function drawCover(raster, step, stage) {
  const { gap, bone, overlap, sinus, coveredSinus } = data.colours;
  const owners = raster.owners.slice();
  raster.clear(raster.camera);
  const colourOf = face => (step.sinus.has(face) ? [sinus, coveredSinus] : [gap, bone])[stage.layers[face]] ?? overlap;
  raster.draw(step.ideal, atRest, { colourOf });
  for (const mesh of [step.base, step.fixed]) raster.draw(mesh, atRest, { colourOf: () => data.colours.fixed });
  raster.owners.set(owners);
}

// A ring round the widest gap, if that faces the viewer.
function drawGap(context, raster, density, { centre, normal, diameter }) {
  if (dot(normal, raster.camera.axes[2]) < 0.15) return;
  const first = unit(cross(normal, Math.abs(normal[2]) < 0.9 ? [0, 0, 1] : [1, 0, 0])), second = cross(normal, first);
  const onRing = angle => plus(plus(centre, first, (Math.cos(angle) * diameter) / 2), second, (Math.sin(angle) * diameter) / 2);
  const vertices = Array.from({ length: 36 }, (_, index) => onRing(10 * index * DEGREE));
  const points = raster.project({ vertices, normals: vertices }, atRest, 0).map(({ x, y }) => [x / density, y / density]);
  const label = `Widest gap, ${diameter.toFixed(1)} mm`;
  context.save();
  context.font = "600 13px system-ui, sans-serif";
  const half = context.measureText(label).width / 2 + 4;
  const x = clamp((points[0][0] + points[18][0]) / 2, half, raster.width / density - half);
  const y = Math.min(...points.map(point => point[1])) - 12;
  context.beginPath();
  points.forEach(point => context.lineTo(...point));
  context.closePath();
  Object.assign(context, { strokeStyle: "#fff", lineWidth: 5, lineJoin: "round" });
  context.stroke();
  context.strokeText(label, x, y);
  Object.assign(context, { strokeStyle: INK, fillStyle: INK, lineWidth: 2 });
  context.stroke();
  context.fillText(label, x, y);
  context.restore();
}

// Each edge that shows, in the colour of its step.
function drawSteps(context, raster, density, stage, range) {
  const { axes, centre, scale } = raster.camera;
  for (const { point, height } of stage.steps) {
    const [across, down, near] = apply(axes, plus(point, centre, -1));
    const x = across * scale + raster.width / 2, y = down * scale + raster.height / 2;
    if (near + EDGE_SLACK < raster.nearness[Math.round(y) * raster.width + Math.round(x)]) continue;
    context.fillStyle = `rgb(${rampColours[Math.min(SHADES - 1, Math.round((height / range) * (SHADES - 1)))]})`;
    context.beginPath();
    context.arc(x / density, y / density, Math.max(2.5, (0.7 * scale) / density), 0, 2 * Math.PI);
    context.fill();
  }
}

// Where the plane through the middle that faces the viewer cuts each surface.
function drawSection(context, raster, density, step, stage, { mode, share, chosen }) {
  const cut = (mesh, place, colour, lineWidth) => {
    const points = raster.project(mesh, place, 0);
    context.beginPath();
    for (const corners of mesh.triangles) {
      const ends = corners.flatMap((corner, side) => {
        const a = points[corner], b = points[corners[(side + 1) % 3]], share = a.z / (a.z - b.z);
        return a.z > 0 === b.z > 0 ? [] : [scaled(mix([a.x, a.y], [b.x, b.y], share), 1 / density)];
      });
      if (ends.length < 2) continue;
      context.moveTo(...ends[0]);
      context.lineTo(...ends[1]);
    }
    Object.assign(context, { strokeStyle: colour, lineWidth, lineCap: "round" });
    context.stroke();
  };
  context.save();
  if (mode === "level") for (const { mesh } of step.pieces) cut(mesh, atRest, `rgb(${data.colours.ideal})`, 5);
  for (const mesh of [step.base, step.fixed]) cut(mesh, atRest, `rgb(${data.colours.fixed})`, 5);
  step.pieces.forEach(({ mesh, colour }, owner) => {
    const placed = stage?.placed.get(owner);
    const opacity = chosen === NOBODY || chosen === owner ? 1 : 0.25;
    if (placed || share < 0.5 || chosen === owner) cut(bentBy(mesh, placed, share), pose(mesh, placed, share), `rgba(${colour},${opacity})`, 5);
  });
  cut(step.ideal, atRest, INK, 1);
  context.restore();
}

// The lines that `linesOf` gives each piece, before and after bending, as far as the piece shows under them.
function drawOnPieces(context, raster, density, step, stage, { share }, colour, linesOf) {
  context.save();
  Object.assign(context, { lineWidth: 2, lineCap: "round", strokeStyle: colour });
  context.beginPath();
  const lines = step.pieces.flatMap((piece, owner) => linesOf(piece, stage?.placed.get(owner)?.bent).map(line => ({ line, owner })));
  lines.forEach(({ line: [before, after], owner }) => {
    const vertices = between(before, after, share);
    const points = raster.project({ vertices, normals: vertices }, pose(step.pieces[owner].mesh, stage?.placed.get(owner), share), 0);
    const shows = ({ x, y }) => raster.owners[Math.round(y) * raster.width + Math.round(x)] === owner;
    points.forEach((point, index) => {
      const isJoined = index > 0 && shows(point) && shows(points[index - 1]);
      context[isJoined ? "lineTo" : "moveTo"](point.x / density, point.y / density);
    });
  });
  context.stroke();
  context.restore();
}

function drawNumbers(context, raster, density) {
  context.font = "600 13px system-ui, sans-serif";
  for (const [owner, { x, y, depth }] of raster.middles(Math.ceil(4 * density))) {
    if (owner < 0 || depth < LABEL_ROOM * density) continue;
    context.beginPath();
    context.arc(x / density, y / density, 11, 0, 2 * Math.PI);
    context.fillStyle = "#fff";
    context.fill();
    context.stroke();
    context.fillStyle = INK;
    context.fillText(owner + 1, x / density, y / density + 1);
  }
}

function drawRuler(context, pixelsPerMillimetre, height) {
  context.font = "12px system-ui, sans-serif";
  context.fillStyle = INK;
  const millimetres = roundStep(45 / pixelsPerMillimetre), pixels = millimetres * pixelsPerMillimetre;
  context.fillRect(10, height - 8, pixels, 2);
  context.fillText(`${millimetres} mm`, 10 + pixels / 2, height - 18);
}

// Which way the patient faces.
function drawBearings(context, axes, width) {
  const arms = [["front", [0, 1, 0]], ["left", [-1, 0, 0]], ["top", [0, 0, 1]]]
    .map(([name, direction]) => ({ name, way: apply(axes, direction).slice(0, 2) }));
  for (const { name, way } of arms) {
    const [across, down] = way, reach = length(way);
    const isUnderAnother = arms.some(arm => length(arm.way) > reach && length(plus(unit(arm.way), unit(way), -1)) < 0.45);
    if (reach < 0.3 || isUnderAnother) continue;
    const [x, y] = [width - 58, 42];
    context.beginPath();
    context.moveTo(x, y);
    context.lineTo(x + 24 * across, y + 24 * down);
    context.stroke();
    context.fillText(name, x + across * (24 + 17 / reach), y + down * (24 + 9 / reach));
  }
}

// `density` is the number of samples along a CSS pixel.
function drawPicture(state, density, target = canvas, { width, height } = { width: canvas.clientWidth, height: canvas.clientHeight }) {
  if (width === 0 || height === 0) return;
  const raster = (latestRaster = rasterOf(Math.ceil(width * density), Math.ceil(height * density)));
  const axes = cameraAxes(state);
  const pixelsPerMillimetre = scaleOf(state, width, height);
  const centre = plus(plus(bounds.centre, axes[0], -state.across), axes[1], -state.down);
  const step = readStep(state.step), stage = step.stages[state.stage];
  const isSection = state.mode === "section" || state.mode === "level";
  if (state.mode === "level") centre[2] = step.level;
  raster.clear({ axes, centre, scale: pixelsPerMillimetre * density });
  if (!isSection) drawBone(raster, step, stage, state);
  if (state.mode === "cover") drawCover(raster, step, stage);
  raster.outline(Math.ceil(density));
  if (state.chosen !== NOBODY) raster.singleOut(state.chosen, Math.ceil(2 * density));

  Object.assign(target, { width: raster.width, height: raster.height });
  const context = target.getContext("2d");
  context.putImageData(raster.image, 0, 0);
  context.scale(density, density);
  Object.assign(context, { textAlign: "center", textBaseline: "middle", strokeStyle: INK });
  if (state.mode === "steps") drawSteps(context, raster, density, stage, state.range);
  if (isSection) drawSection(context, raster, density, step, stage, state);
  const drawLines = (colour, linesOf) => drawOnPieces(context, raster, density, step, stage, state, colour, linesOf);
  if (state.mode === "pieces") drawLines(INK, ({ arrow }, bent) => [[arrow, bent?.arrow ?? arrow]]);
  if (state.mode === "pieces" || state.mode === "bending") drawLines(`rgb(${data.colours.kerf})`, (_, bent) => bent?.kerfs ?? []);
  drawNumbers(context, raster, density);
  if (state.mode === "cover" && stage.gap) drawGap(context, raster, density, stage.gap);
  drawRuler(context, pixelsPerMillimetre, height);
  // A printed picture has its view as a caption, and no room for this.
  if (target === canvas) drawBearings(context, axes, width);
}

// The piece, and its distance to the ideal, at these shares of the picture's width and height.
function pick({ x, y }) {
  if (!latestRaster) return { owner: NOBODY, value: NaN };
  const { width, height, owners, values } = latestRaster;
  const sample = Math.floor(y * height) * width + Math.floor(x * width);
  return { owner: owners[sample] ?? NOBODY, value: values[sample] };
}

