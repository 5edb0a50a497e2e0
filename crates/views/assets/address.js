// The address holds all that the reader has chosen, as in plan.html#step=3&mode=distance&piece=2.
// It counts from 1, leaves out what is as at first, and takes the nearest value to one out of range.

const MODES = ["pieces", "distance", "cover", "steps", "bending", "section", "level"];
const FIRST_VIEW = { turn: 52, tilt: 34, zoom: 1, across: 0, down: 0 };
// In milliseconds: how long the controls must rest for a movement to count as over.
const REST = 150;

function readAddress() {
  const given = new URLSearchParams(location.hash.slice(1));
  const number = (key, otherwise, low = -1e4, high = 1e4) => {
    const value = parseFloat(given.get(key));
    return Number.isFinite(value) ? clamp(value, low, high) : otherwise;
  };
  const step = Math.round(number("step", 1, 1, data.steps.length)) - 1;
  const piece = Math.round(number("piece", 0)) - 1;
  const wish = {
    step,
    stage: Math.round(number("stage", Infinity, 1)) - 1,
    mode: MODES.find(mode => mode === given.get("mode")) ?? MODES[0],
    range: RANGES.find(range => range >= number("range", firstRange)) ?? RANGES.at(-1),
    share: number("moved", 100, 0, 100) / 100,
    chosen: piece in data.steps[step].pieces ? piece : NOBODY,
  };
  const view = wish.chosen === NOBODY ? FIRST_VIEW : viewOfPiece(possible(wish));
  return {
    ...wish,
    turn: number("turn", view.turn),
    tilt: number("tilt", view.tilt, -90, 90),
    zoom: number("zoom", 1, ...ZOOMS),
    across: number("across", 0),
    down: number("down", 0),
  };
}

function addressOf({ step, stage, mode, range, share, chosen, turn, tilt, zoom, across, down }) {
  const isTurned = chosen !== NOBODY || turn !== FIRST_VIEW.turn || tilt !== FIRST_VIEW.tilt;
  const fields = [
    ["step", step + 1, data.steps.length > 1],
    ["stage", stage + 1, stage < Infinity],
    ["mode", mode, mode !== MODES[0]],
    ["range", range, range !== firstRange],
    ["moved", Math.round(100 * share), share !== 1],
    ["piece", chosen + 1, chosen !== NOBODY],
    ["turn", +(turn % 360).toFixed(1), isTurned],
    ["tilt", +tilt.toFixed(1), isTurned],
    ["zoom", +zoom.toFixed(3), zoom !== 1],
    ["across", +across.toFixed(1), across !== 0],
    ["down", +down.toFixed(1), down !== 0],
  ];
  const given = fields.filter(([, , isGiven]) => isGiven).map(([key, value]) => `${key}=${value}`);
  return `${location.href.split("#")[0]}#${given.join("&")}`;
}

// A movement reaches the address when it rests, since browsers refuse to be told of every frame.
let moving, settling;
const wanted = () => moving ?? readAddress();

function settle() {
  if (moving) history.replaceState(null, "", addressOf(moving));
  moving = undefined;
}

// A part of a drag or an animation. Back does not retrace these.
function move(change) {
  moving = { ...wanted(), ...change };
  clearTimeout(settling);
  settling = setTimeout(settle, REST);
  dispatchEvent(new Event("wish"));
}

// A choice, which Back undoes.
function go(change) {
  settle();
  const next = addressOf({ ...wanted(), ...change });
  if (next !== addressOf(wanted())) history.pushState(null, "", next);
  dispatchEvent(new Event("wish"));
}

// This comes with Back, Forward and an edit of the address.
addEventListener("popstate", () => {
  moving = undefined;
  dispatchEvent(new Event("wish"));
});

