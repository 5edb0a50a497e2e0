// The controls. Each changes what is wanted; `show` then brings the whole page in line with it.

const byId = id => document.getElementById(id);
const sections = [...document.querySelectorAll("aside section")];
const DEGREE = Math.PI / 180;
const VIEWS = { front: [0, 0], left: [90, 0], back: [180, 0], right: [-90, 0], top: [180, 90], start: [52, 34] };
const viewOf = name => ({ turn: VIEWS[name][0] * DEGREE, tilt: VIEWS[name][1] * DEGREE });
const clamp = (value, low, high) => Math.min(high, Math.max(low, value));
const wanted = { step: 0, stage: Infinity, mode: "pieces", range: firstRange, share: 1, zoom: 1, chosen: NOBODY, ...viewOf("start") };
let drawing, refining, playing, shownStep;

// What is wanted, as far as this step can show it. The wish outlives a step with no plan.
function currentState() {
  const { pieces, stages } = readStep(wanted.step);
  const stage = Math.min(wanted.stage, stages.length - 1);
  const modes = {
    pieces: true,
    distance: [...pieces, ...(stages[stage]?.placed.values() ?? [])].some(p => p.distances.length > 0),
    cover: stages[stage]?.layers.length > 0,
  };
  const mode = modes[wanted.mode] ? wanted.mode : "pieces";
  return { ...wanted, stage, modes, mode, share: stage < 0 ? 0 : mode === "cover" ? 1 : wanted.share };
}

function element(name, children, background = "") {
  const made = document.createElement(name);
  made.append(...children);
  made.style.background = background;
  return made;
}

function legend({ mode, range, share, step }) {
  const css = colour => `rgb(${colour})`;
  const key = (colour, meaning) => element("span", [element("i", [], css(data.colours[colour])), meaning]);
  const sinus = readStep(step).sinus.size > 0 ? [key("sinus", "Bare sinus"), key("coveredSinus", "Covered sinus")] : [];
  if (mode === "cover") return [key("gap", "Gap"), key("bone", "One piece"), key("overlap", "Overlap"), ...sinus];
  if (mode === "pieces") return share > 0 ? [key("ideal", "Bare ideal"), ...sinus.slice(0, 1)] : [];
  const tick = roundStep(range / 5), last = Math.round(range / tick);
  const label = index => (index === last ? "≥ " : "") + Number((index * tick).toPrecision(3));
  const ticks = Array.from({ length: last + 1 }, (_, index) => element("span", [label(index)]));
  const bar = element("div", [], `linear-gradient(to right, ${data.ramp.map(css)})`);
  const scale = element("div", [bar, element("div", ticks)]);
  scale.className = "scale";
  return [element("span", ["Distance to the ideal (mm)"]), scale];
}

function caption({ stage, mode, share }) {
  if (stage < 0) return "There is no plan, so this is the skull as it is.";
  if (mode === "cover") return "The ideal, by how many pieces lie over it, with the pieces' outlines.";
  if (share === 0) return "The skull as it is, with its cuts.";
  if (share === 1) return "The pieces in their new places on the ideal.";
  return "Between the two ends, positions and colours are only an animation.";
}

function press(buttons, isPressed) {
  [...buttons].forEach((button, index) => button.setAttribute("aria-pressed", isPressed(button, index)));
}

function show() {
  const state = currentState(), section = sections[state.step];
  if (shownStep !== state.step) {
    shownStep = state.step;
    sections.forEach(other => (other.hidden = other !== section));
    byId("stage").replaceChildren(section.querySelector("template").content.cloneNode(true));
    [...byId("stage").children].forEach((button, stage) => (button.onclick = () => want({ stage })));
    byId("step").selectedIndex = state.step;
    byId("previous").disabled = state.step === 0;
    byId("next").disabled = state.step === sections.length - 1;
  }
  for (const button of byId("mode").children) button.disabled = !state.modes[button.value];
  press(byId("mode").children, button => button.value === state.mode);
  press(byId("stage").children, (_, index) => index === state.stage);
  press(section.querySelectorAll("ol button"), (_, index) => index === state.chosen);
  byId("slide").value = 100 * state.share;
  byId("slide").disabled = byId("play").disabled = state.stage < 0 || state.mode === "cover";
  byId("legend").replaceChildren(...legend(state));
  byId("range").hidden = state.mode !== "distance";
  byId("caption").textContent = `${caption(state)} Drag to rotate, scroll to zoom, click a piece to single it out.`;

  // A rough picture at once, and a fine one when the controls rest.
  const densityWithin = samples => Math.sqrt(samples / (canvas.clientWidth * canvas.clientHeight));
  drawPicture(state, Math.min(1, densityWithin(6e5)));
  clearTimeout(refining);
  refining = setTimeout(() => drawPicture(state, Math.min(2, densityWithin(6e6))), 150);
}

function want(change) {
  Object.assign(wanted, change);
  drawing ??= setTimeout(() => {
    drawing = undefined;
    show();
  });
}

const rotate = (turn, tilt) => want({ turn: wanted.turn + turn, tilt: clamp(wanted.tilt + tilt, -90 * DEGREE, 90 * DEGREE) });
const zoom = factor => want({ zoom: clamp(wanted.zoom * factor, 0.4, 6) });
const choose = piece => want({ chosen: piece === wanted.chosen ? NOBODY : piece });
const goTo = step => want({ step: clamp(step, 0, sections.length - 1), chosen: NOBODY });

function slideTo(share) {
  clearInterval(playing);
  want({ share });
}

function play() {
  const MILLISECONDS = 2500, start = performance.now();
  slideTo(0);
  playing = setInterval(() => {
    const share = (performance.now() - start) / MILLISECONDS;
    if (share < 1) want({ share });
    else slideTo(1);
  }, 20);
}

for (const button of byId("mode").children) button.onclick = () => want({ mode: button.value });
for (const button of byId("view").children) button.onclick = () => want({ ...viewOf(button.value), zoom: 1 });
for (const section of sections) {
  section.querySelectorAll("ol button").forEach((button, piece) => (button.onclick = () => choose(piece)));
}
byId("slide").oninput = event => slideTo(event.target.value / 100);
byId("range").append(...RANGES.map(range => new Option(`up to ${range} mm`, range, false, range === firstRange)));
byId("range").onchange = event => want({ range: Number(event.target.value) });
byId("play").onclick = play;
byId("zoom-in").onclick = () => zoom(1.25);
byId("zoom-out").onclick = () => zoom(0.8);
byId("step").onchange = event => goTo(event.target.selectedIndex);
byId("previous").onclick = () => goTo(wanted.step - 1);
byId("next").onclick = () => goTo(wanted.step + 1);

// One pointer rotates and two pinch. One that hardly moves has clicked.
const pointers = new Map();
let travelled = 0;
canvas.onpointerdown = event => {
  if (event.button !== 0) return;
  if (pointers.size === 0) travelled = 0;
  pointers.set(event.pointerId, [event.clientX, event.clientY]);
};
window.onpointermove = event => {
  const from = pointers.get(event.pointerId), to = [event.clientX, event.clientY];
  if (!from) return;
  const moved = plus(to, from, -1), other = [...pointers.values()].find(place => place !== from);
  pointers.set(event.pointerId, to);
  travelled += length(moved);
  if (other) zoom((length(plus(to, other, -1)) + 1) / (length(plus(from, other, -1)) + 1));
  else rotate(-0.01 * moved[0], 0.01 * moved[1]);
};
window.onpointerup = window.onpointercancel = event => pointers.delete(event.pointerId);
canvas.onclick = event => {
  if (travelled < 5) choose(pick(event).owner);
};
canvas.onpointermove = event => {
  const { owner, value } = pick(event);
  const name = sections[wanted.step].querySelectorAll("ol span")[owner]?.textContent;
  const distance = value >= 0 ? `, ${value.toFixed(1)} mm from the ideal` : "";
  byId("readout").textContent = name === undefined ? "" : `${owner + 1}: ${name}${distance}`;
};
canvas.onpointerleave = () => (byId("readout").textContent = "");
canvas.addEventListener("wheel", event => {
  event.preventDefault();
  zoom(Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : 0.0015)));
}, { passive: false });
canvas.onkeydown = event => {
  const STEP = 10 * DEGREE;
  const action = {
    ArrowLeft: () => rotate(STEP, 0),
    ArrowRight: () => rotate(-STEP, 0),
    ArrowUp: () => rotate(0, -STEP),
    ArrowDown: () => rotate(0, STEP),
    "+": () => zoom(1.25),
    "=": () => zoom(1.25),
    "-": () => zoom(0.8),
    Escape: () => choose(NOBODY),
  }[event.key];
  if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  action();
};
new ResizeObserver(() => want({})).observe(canvas);

// A link may name a step, from 1: plan.html#step=3.
window.onhashchange = () => goTo(Number(location.hash.match(/step=(\d+)/)?.[1] ?? 1) - 1);
window.onhashchange();
show();
