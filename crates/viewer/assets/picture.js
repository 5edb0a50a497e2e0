// Draws a state: { step, stage, mode, range, share, turn, tilt, zoom, chosen }.

const canvas = document.getElementById("picture");
const INK = "#20242a";
// The ideal is drawn this share of the head's radius farther away than it is, so that it shows
// through gaps but does not hide the pieces that lie just under it.
const IDEAL_SET_BACK = 0.4;
// In CSS pixels: the least room around a piece's number.
const LABEL_ROOM = 10;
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

// `turn` is 0 in front of the face and grows towards the patient's left.
function cameraAxes({ turn, tilt }) {
  const nearer = [-Math.sin(turn) * Math.cos(tilt), Math.cos(turn) * Math.cos(tilt), Math.sin(tilt)];
  const right = [-Math.cos(turn), -Math.sin(turn), 0];
  return [right, cross(right, nearer), nearer];
}

function drawBone(raster, step, stage, { mode, range, share, chosen }) {
  const { colours } = data;
  const setBack = IDEAL_SET_BACK * bounds.radius;
  if (share > 0) {
    const colourOf = face => (mode === "pieces" && step.sinus.has(face) ? colours.sinus : colours.ideal);
    raster.draw(step.ideal, atRest, { colourOf, setBack, paleness: 1 - share });
  }
  // Bone that is not placed fades away, so it is drawn last.
  const isPlaced = index => Number(stage?.placed.has(index) ?? false);
  for (const owner of [...step.pieces.keys()].sort((a, b) => isPlaced(b) - isPlaced(a))) {
    const { mesh, colour, distances } = step.pieces[owner];
    const placed = stage?.placed.get(owner);
    const opacity = placed ? 1 : 1 - 2 * share;
    if (opacity <= 0) continue;
    const after = placed?.distances ?? distances;
    const distanceAt = (_, v) => (share === 0 ? distances[v] : share === 1 ? after[v] : (1 - share) * distances[v] + share * after[v]);
    raster.draw(mesh, pose(mesh, placed, share), {
      owner,
      opacity,
      range,
      colourOf: () => (mode === "distance" ? colours.ideal : colour),
      values: mode === "distance" ? Float32Array.from(mesh.vertices, distanceAt) : null,
      paleness: chosen === NOBODY || chosen === owner ? 0 : 0.65,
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
  raster.owners.set(owners);
}

function drawNumbers(context, raster, density) {
  context.font = "600 13px system-ui, sans-serif";
  for (const [owner, { x, y, depth }] of raster.middles(Math.ceil(4 * density))) {
    if (depth < LABEL_ROOM * density) continue;
    context.beginPath();
    context.arc(x / density, y / density, 11, 0, 2 * Math.PI);
    context.fillStyle = "#fff";
    context.fill();
    context.stroke();
    context.fillStyle = INK;
    context.fillText(owner + 1, x / density, y / density + 1);
  }
}

// A ruler, and which way the patient faces.
function drawBearings(context, axes, pixelsPerMillimetre, height) {
  context.font = "12px system-ui, sans-serif";
  context.fillStyle = INK;
  const millimetres = roundStep(45 / pixelsPerMillimetre), pixels = millimetres * pixelsPerMillimetre;
  context.fillRect(10, height - 8, pixels, 2);
  context.fillText(`${millimetres} mm`, 10 + pixels / 2, height - 18);
  for (const [name, direction] of [["front", [0, 1, 0]], ["left", [-1, 0, 0]], ["top", [0, 0, 1]]]) {
    const [across, down] = apply(axes, direction), reach = Math.hypot(across, down);
    if (reach < 0.3) continue;
    const [x, y] = [58, height - 82];
    context.beginPath();
    context.moveTo(x, y);
    context.lineTo(x + 24 * across, y + 24 * down);
    context.stroke();
    context.fillText(name, x + across * (24 + 17 / reach), y + down * (24 + 9 / reach));
  }
}

// `density` is the number of samples along a CSS pixel.
function drawPicture(state, density) {
  const { clientWidth: width, clientHeight: height } = canvas;
  if (width === 0 || height === 0) return;
  const raster = (latestRaster = rasterOf(Math.ceil(width * density), Math.ceil(height * density)));
  const axes = cameraAxes(state);
  const pixelsPerMillimetre = (state.zoom * Math.min(width, height)) / (1.85 * bounds.radius);
  const step = readStep(state.step), stage = step.stages[state.stage];
  raster.clear({ axes, centre: bounds.centre, scale: pixelsPerMillimetre * density });
  drawBone(raster, step, stage, state);
  if (state.mode === "cover") drawCover(raster, step, stage);
  raster.outline(Math.ceil(density));

  Object.assign(canvas, { width: raster.width, height: raster.height });
  const context = canvas.getContext("2d");
  context.putImageData(raster.image, 0, 0);
  context.scale(density, density);
  Object.assign(context, { textAlign: "center", textBaseline: "middle", strokeStyle: INK });
  drawNumbers(context, raster, density);
  drawBearings(context, axes, pixelsPerMillimetre, height);
}

// The piece, and its distance to the ideal, under a pointer.
function pick({ offsetX, offsetY }) {
  if (!latestRaster) return { owner: NOBODY, value: NaN };
  const { width, owners, values } = latestRaster;
  const density = width / canvas.clientWidth;
  const sample = Math.floor(offsetY * density) * width + Math.floor(offsetX * density);
  return { owner: owners[sample] ?? NOBODY, value: values[sample] };
}

