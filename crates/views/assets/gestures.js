// The mouse, fingers and keys on the picture, and the reading that they take from it.

// In CSS pixels: a pointer that travels less has clicked.
const CLICK = 6;
const DEGREES_A_PIXEL = 0.01 / DEGREE;
const MIDDLE = { x: 0.5, y: 0.5, isMarked: true };
// Where the picture is read, in shares of its width and height. A cross marks it, unless a mouse does.
let probe;

function read() {
  const { step, mode, share } = currentState();
  const { owner, value } = probe ? pick(probe) : { owner: NOBODY };
  const name = owner < NOBODY ? "Fixed bone" : owner in data.steps[step].pieces ? pieceName(step, owner) : "";
  const isReal = value >= 0 && (share === 0 || share === 1);
  const hasCross = probe?.isMarked && (mode === "distance" || probe === MIDDLE);
  const measure = isReal ? `, ${value.toFixed(1)}${mode === "bending" ? "% of strain" : " mm from the ideal"}` : "";
  const text = name ? name + measure : hasCross && mode !== "section" && mode !== "level" ? "No bone here" : "";
  if (byId("readout").textContent !== text) byId("readout").textContent = text;
  byId("cross").hidden = !hasCross;
  if (probe) Object.assign(byId("cross").style, { left: `${100 * probe.x}%`, top: `${100 * probe.y}%` });
}

function readAt(place) {
  probe = place;
  read();
}

function placeOf({ clientX, clientY }, isMarked) {
  const { left, top, width, height } = canvas.getBoundingClientRect();
  return { x: (clientX - left) / width, y: (clientY - top) / height, isMarked };
}

// Both take the way that the bone moves on the screen, in CSS pixels.
function rotate([right, down]) {
  const { turn, tilt } = wanted();
  move({ turn: turn - DEGREES_A_PIXEL * right, tilt: clamp(tilt + DEGREES_A_PIXEL * down, -90, 90) });
}

function pan(pixels) {
  const state = wanted(), most = 2 * bounds.radius;
  const millimetres = scaled(pixels, 1 / scaleOf(state, canvas.clientWidth, canvas.clientHeight));
  const [across, down] = plus([state.across, state.down], millimetres).map(value => clamp(value, -most, most));
  move({ across, down });
}

// One pointer rotates or pans, and two pan and pinch.
const pointers = new Map();
let travelled = 0, isTouched = false;
canvas.onpointerdown = event => {
  if (pointers.size === 0) travelled = 0;
  isTouched = event.pointerType !== "mouse";
  pointers.set(event.pointerId, [event.clientX, event.clientY]);
};
window.onpointermove = event => {
  const from = pointers.get(event.pointerId), to = [event.clientX, event.clientY];
  if (!from) return;
  const moved = plus(to, from, -1), other = [...pointers.values()].find(place => place !== from);
  travelled += length(moved);
  pointers.set(event.pointerId, to);
  if (travelled < CLICK) return;
  if (other) zoom((length(plus(to, other, -1)) + 1) / (length(plus(from, other, -1)) + 1));
  if (other || event.shiftKey || event.buttons > 1) pan(scaled(moved, 1 / pointers.size));
  else rotate(moved);
};
window.onpointerup = window.onpointercancel = event => pointers.delete(event.pointerId);
canvas.oncontextmenu = event => event.preventDefault();
canvas.onclick = event => {
  if (travelled >= CLICK) return;
  // Choosing would turn the place that is to be read away.
  if (currentState().mode === "distance") return readAt(placeOf(event, isTouched));
  if (isTouched) readAt(undefined);
  choose(Math.max(NOBODY, pick(placeOf(event)).owner));
};
canvas.onpointermove = event => {
  if (event.pointerType === "mouse") readAt(placeOf(event, false));
};
canvas.onpointerleave = () => {
  if (!probe?.isMarked) readAt(undefined);
};
canvas.addEventListener("wheel", event => {
  event.preventDefault();
  zoom(Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : 0.0015)));
}, { passive: false });

canvas.onfocus = () => {
  if (canvas.matches(":focus-visible")) readAt(MIDDLE);
};
canvas.onblur = () => {
  if (probe === MIDDLE) readAt(undefined);
};
canvas.onkeydown = event => {
  const arrow = way => () => (event.shiftKey ? pan(scaled(way, 8)) : rotate(scaled(way, 10 / DEGREES_A_PIXEL)));
  const action = {
    ArrowLeft: arrow([-1, 0]),
    ArrowRight: arrow([1, 0]),
    ArrowUp: arrow([0, -1]),
    ArrowDown: arrow([0, 1]),
    "+": () => zoom(1.25),
    "=": () => zoom(1.25),
    "-": () => zoom(0.8),
    Enter: () => choose(Math.max(NOBODY, pick(MIDDLE).owner)),
    Escape: () => choose(NOBODY),
  }[event.key];
  if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  readAt(MIDDLE);
  action();
};
canvas.addEventListener("drawn", read);
