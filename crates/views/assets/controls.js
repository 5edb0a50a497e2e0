// The controls. Each changes the address; `show` then brings the whole page in line with it.

const byId = id => document.getElementById(id);
const sections = [...document.querySelectorAll("aside section")];
const VIEWS = { front: [0, 0], left: [90, 0], back: [180, 0], right: [-90, 0], top: [180, 90], start: [FIRST_VIEW.turn, FIRST_VIEW.tilt] };
const currentState = () => possible(wanted());
const pieceName = (step, piece) => `${piece + 1}: ${sections[step].querySelectorAll("ol span")[piece].textContent}`;
let drawing, refining, playing, shownStep;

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
  const fixed = readStep(step).base.triangles.length > 0 ? [key("fixed", "Fixed bone")] : [];
  if (mode === "cover") return [key("gap", "Gap"), key("bone", "One piece"), key("overlap", "Overlap"), ...sinus, ...fixed];
  const isScored = readStep(step).stages.some(({ placed }) => [...placed.values()].some(p => p.bent?.kerfs.length > 0));
  const kerf = isScored ? [key("kerf", "Kerf")] : [];
  if (mode === "pieces") return [...(share > 0 ? [key("ideal", "Bare ideal")] : []), ...fixed, ...kerf];
  const ideal = element("span", [element("i", [], INK), "Ideal"]);
  if (mode === "section") return [ideal, ...fixed];
  if (mode === "level") return [ideal, key("ideal", "Where the bone was"), ...fixed];
  const tick = roundStep(range / 5), last = Math.round(range / tick);
  const label = index => (index === last ? "≥ " : "") + Number((index * tick).toPrecision(3));
  const ticks = Array.from({ length: last + 1 }, (_, index) => element("span", [label(index)]));
  const bar = element("div", [], `linear-gradient(to right, ${data.ramp.map(css)})`);
  const scale = element("div", [bar, element("div", ticks)]);
  scale.className = "scale";
  if (mode === "bending") return [element("span", ["Bending strain (%)"]), scale, ...kerf];
  return [element("span", [mode === "steps" ? "Step (mm)" : "Distance to the ideal (mm)"]), scale];
}

function caption({ step, stage, mode, share }) {
  if (mode === "cover") return "The ideal, by how many pieces lie over it, with the pieces' outlines.";
  if (mode === "steps") return "How far each edge stands above or below the bone beside it or across a gap.";
  if (mode === "section") return "A cut through the middle, square to your view.";
  if (mode === "level") return `A level cut through the brow, ${readStep(step).level} mm above the rim, seen from above.`;
  if (mode === "bending") return "Where each piece is bent, and how far. The strain is geometry, and no promise that the bone will hold.";
  if (share > 0 && share < 1) return "Between the two ends, positions and colours are only an animation.";
  const subject = stage < 0 ? "There is no plan, so this is the skull as it is."
    : share === 0 ? "The skull as it is, with its cuts."
    : "The pieces in their new places, with the bone that stays.";
  if (mode === "distance") return `${subject} Point or tap to read a distance, or turn a place under the cross with the arrow keys.`;
  return readStep(step).pieces.some(piece => piece.arrow.length > 0) ? `${subject} Before the move, arrows point up, or to the front on top of the head.` : subject;
}

function figuresOfPiece({ step, stage, chosen }) {
  const { pieces, stages } = readStep(step);
  const placed = stages[stage]?.placed.get(chosen);
  const figures = [`area ${(pieces[chosen].area / 100).toFixed(1)} cm²`];
  if (!placed) figures.push("not placed");
  if (placed?.figures) {
    const { distance, travel, turn, bend, strain } = placed.figures;
    figures.push(`mean distance to the ideal ${distance.toFixed(2)} mm`, `mean travel ${travel.toFixed(1)} mm`, `turn ${turn.toFixed(0)}°`);
    if (placed.bent) figures.push(`bent by ${bend.toFixed(1)} mm, to a strain of ${strain.toFixed(1)}%`);
  }
  const version = placed && stages.length > 1 ? ` (${byId("stage").children[stage].textContent})` : "";
  return [element("b", [pieceName(step, chosen)]), `${version}, ${figures.join(", ")}`];
}

function press(buttons, isPressed) {
  [...buttons].forEach((button, index) => button.setAttribute("aria-pressed", isPressed(button, index)));
}

function showStep(step) {
  const section = sections[step], stages = byId("stage");
  sections.forEach(other => (other.hidden = other !== section));
  stages.replaceChildren(section.querySelector("template").content.cloneNode(true));
  [...stages.children].forEach((button, stage) => (button.onclick = () => go({ stage })));
  stages.hidden = stages.children.length < 2;
  byId("previous").disabled = step === 0;
  byId("next").disabled = step === sections.length - 1;
  if (section.dataset.back) byId("back").href = section.dataset.back;
}

function show() {
  const state = currentState(), { stages } = readStep(state.step);
  if (state.isStill) pause();
  if (shownStep !== state.step) showStep((shownStep = state.step));
  byId("step").selectedIndex = state.step;
  for (const button of byId("mode").children) button.disabled = !state.modes[button.value];
  byId("mode").querySelector("[value=bending]").hidden = !state.modes.bending;
  press(byId("mode").children, button => button.value === state.mode);
  press(byId("stage").children, (_, index) => index === state.stage);
  press(sections[state.step].querySelectorAll("ol button"), (_, index) => index === state.chosen);
  byId("slide").value = 100 * state.share;
  byId("slide").disabled = byId("play").disabled = state.isStill;
  byId("transport").hidden = state.stage < 0;
  byId("play").textContent = playing ? "Pause" : "Play";
  byId("legend").replaceChildren(...legend(state));
  byId("range").value = state.range;
  byId("range").hidden = state.mode !== "distance";
  byId("gap").hidden = state.mode !== "cover" || !stages[state.stage].gap;
  byId("caption").textContent = caption(state);
  byId("chosen").hidden = state.chosen === NOBODY;
  byId("help").hidden = state.chosen !== NOBODY;
  if (state.chosen !== NOBODY) byId("figures").replaceChildren(...figuresOfPiece(state));

  // A rough picture at once, and a fine one when the controls rest.
  draw(1, 6e5);
  clearTimeout(refining);
  refining = setTimeout(() => {
    draw(2, 6e6);
    canvas.setAttribute("aria-busy", Boolean(drawing || playing));
  }, REST);
}

function draw(mostDensity, mostSamples) {
  drawPicture(currentState(), Math.min(mostDensity, Math.sqrt(mostSamples / (canvas.clientWidth * canvas.clientHeight))));
  canvas.dispatchEvent(new Event("drawn"));
}

function showSoon() {
  canvas.setAttribute("aria-busy", true);
  drawing ??= setTimeout(() => {
    drawing = undefined;
    show();
  });
}

const zoom = factor => move({ zoom: clamp(wanted().zoom * factor, ...ZOOMS) });
const goTo = step => go({ step: clamp(step, 0, sections.length - 1), chosen: NOBODY });

function choose(chosen) {
  if (chosen === NOBODY || chosen === wanted().chosen) go({ chosen: NOBODY });
  else go({ chosen, ...viewOfPiece({ ...currentState(), chosen }) });
}

// On a narrow screen, some controls are far below it.
function scrollToPicture() {
  if (canvas.getBoundingClientRect().top < 0) canvas.scrollIntoView();
}

function pause() {
  clearInterval(playing);
  playing = undefined;
}

// From where the slider is, or from the start if it is at the end.
function play() {
  const MILLISECONDS = 2500, start = performance.now() - (wanted().share % 1) * MILLISECONDS;
  playing = setInterval(() => {
    const share = Math.min(1, (performance.now() - start) / MILLISECONDS);
    if (share === 1) pause();
    move({ share });
  }, 20);
}

for (const button of byId("mode").children) button.onclick = () => go({ mode: button.value });
for (const button of byId("view").children) {
  const [turn, tilt] = VIEWS[button.value];
  button.onclick = () => go({ ...FIRST_VIEW, turn, tilt });
}
for (const section of sections) {
  section.querySelectorAll("ol button").forEach((button, piece) => (button.onclick = () => {
    choose(piece);
    scrollToPicture();
  }));
}
byId("all").onclick = () => choose(NOBODY);
byId("gap").onclick = () => {
  const { step, stage } = currentState();
  go(viewFrom(readStep(step).stages[stage].gap.normal));
  scrollToPicture();
};
byId("slide").oninput = event => {
  pause();
  move({ share: event.target.value / 100 });
};
byId("play").onclick = () => {
  if (playing) pause();
  else play();
  showSoon();
};
byId("range").append(...RANGES.map(range => new Option(`up to ${range} mm`, range)));
byId("range").onchange = event => go({ range: Number(event.target.value) });
byId("zoom-in").onclick = () => zoom(1.25);
byId("zoom-out").onclick = () => zoom(0.8);
byId("step").onchange = event => goTo(event.target.selectedIndex);
byId("previous").onclick = () => goTo(wanted().step - 1);
byId("next").onclick = () => goTo(wanted().step + 1);

addEventListener("popstate", pause);
addEventListener("wish", showSoon);
addEventListener("pageshow", showSoon);
new ResizeObserver(showSoon).observe(canvas);
showSoon();

