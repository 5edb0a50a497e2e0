// Uses the page as a person does: through its controls and its pixels, not its variables.
(async () => {
  const report = [];
  const check = (name, passed) => report.push(`${passed ? "ok" : "FAILED"} ${name}`);
  window.addEventListener("error", event => report.push(`FAILED ${event.message}`));
  const find = selector => document.querySelector(selector);
  const picture = find("canvas");
  const rest = (milliseconds = 400) => new Promise(resolve => setTimeout(resolve, milliseconds));
  const click = selector => (find(selector).click(), rest());
  const slide = value => {
    find("#slide").value = value;
    find("#slide").dispatchEvent(new Event("input"));
    return rest();
  };
  const send = (kind, name, [x, y], more = {}) => {
    const { left, top, width, height } = picture.getBoundingClientRect();
    const place = { clientX: left + (x + 0.5) * width, clientY: top + (y + 0.5) * height };
    picture.dispatchEvent(new kind(name, { bubbles: true, ...place, ...more }));
  };

  // How much shows of a colour, in any shade, and where its middle is, from -0.5 to 0.5.
  function patch(colour) {
    const { width, height } = picture;
    const pixels = picture.getContext("2d").getImageData(0, 0, width, height).data;
    const brightest = Math.max(...colour);
    let count = 0, x = 0, y = 0;
    for (let at = 0; at < width * height; at += 7) {
      const light = Math.max(pixels[4 * at], pixels[4 * at + 1], pixels[4 * at + 2]) / brightest;
      if (light < 0.5 || light > 1.06 || colour.some((c, i) => Math.abs(pixels[4 * at + i] - c * light) > 3)) continue;
      [count, x, y] = [count + 1, x + (at % width) / width, y + at / width / height];
    }
    return { share: (7 * count) / (width * height), x: x / count - 0.5, y: y / count - 0.5 };
  }
  const FIRST = [0xe6, 0x9f, 0], SECOND = [0x56, 0xb4, 0xe9], BONE = [0xe9, 0xdf, 0xcb];
  const GAP = SECOND, OVERLAP = [0xd5, 0x5e, 0], NEAR = [0x44, 1, 0x54], FAR = [0xfd, 0xe7, 0x25];
  const shows = colour => patch(colour).share > 0.005;
  const near = (a, b) => Math.abs(a / b - 1) < 0.12;

  let numbers = new Set();
  const fillText = CanvasRenderingContext2D.prototype.fillText;
  CanvasRenderingContext2D.prototype.fillText = function (text, ...place) {
    if (/^\d+$/.test(text)) numbers.add(text);
    fillText.call(this, text, ...place);
  };
  const numbersAfter = async action => (numbers = new Set(), await action(), [...numbers].sort().join());

  await rest();
  check("it opens on the placed pieces", shows(FIRST) && shows(SECOND) && !shows(BONE));
  check("text stays text", !find("img") && find("h1").textContent === document.title && document.title.startsWith("</"));
  check("the caution and the audit show", find(".caution").offsetHeight > 0 && find("td").offsetHeight > 0);

  // From the top, the forehead is up and the patient's left is on the left.
  check("placed pieces are numbered", (await numbersAfter(() => click("[value=top]"))) === "1,2");
  const refined = patch(FIRST);
  check("the refined piece is at the back", refined.y > 0.1 && Math.abs(refined.x) < 0.02 && patch(SECOND).x > 0.1);
  await click("#stage button");
  check("the first stage has it at the front", patch(FIRST).y < -0.1);
  check("the cut skull numbers all its bone", (await numbersAfter(() => slide(0))) === "1,2,3");
  check("the slider takes it back to the left", patch(FIRST).x < -0.1 && shows(BONE));
  await slide(50);
  check("halfway it is between the two", patch(FIRST).x < -0.05 && patch(FIRST).y < -0.05);
  await click("#play");
  await rest(3000);
  check("playing ends on the result", find("#slide").value === "100" && Math.abs(patch(FIRST).x) < 0.02);

  await click("#zoom-in");
  check("the button zooms in", near(patch(FIRST).share, 1.25 ** 2 * refined.share));
  send(WheelEvent, "wheel", [0, 0], { deltaY: 150 });
  await rest();
  check("the wheel zooms out", near(patch(FIRST).share, refined.share));
  send(PointerEvent, "pointerdown", [0, 0]);
  send(PointerEvent, "pointermove", [314 / picture.clientWidth, 0]);
  send(PointerEvent, "pointerup", [0, 0]);
  await rest();
  check("dragging turns it round", patch(SECOND).x < -0.1);
  for (let presses = 0; presses < 18; presses++) picture.dispatchEvent(new KeyboardEvent("keydown", { key: "ArrowLeft" }));
  await rest();
  check("the keys turn it back", patch(SECOND).x > 0.1);
  await click("ol button");
  check("choosing a piece pales the others", shows(FIRST) && !shows(SECOND));
  await click("ol button");

  await click("[value=distance]");
  check("the first stage is 5 and 10 mm off", !shows(NEAR) && near(patch(FAR).share, refined.share));
  await click("#stage button:last-child");
  check("the refined piece lies on the ideal", patch(NEAR).y > 0.1 && shows(NEAR));
  check("the scale has units and ends", /\(mm\)0.*≥ 10$/.test(find("#legend").textContent));
  send(PointerEvent, "pointermove", [patch(FAR).x, patch(FAR).y]);
  check("pointing reads a distance", find("#readout").textContent === "2: right, 10.0 mm from the ideal");
  find("#range").value = 50;
  find("#range").dispatchEvent(new Event("change"));
  await rest();
  check("a longer scale recolours the far piece", !shows(FAR) && find("#legend").textContent.endsWith("≥ 50"));
  await click("[value=cover]");
  check("gaps are left and overlaps right", patch(GAP).x < -0.1 && patch(OVERLAP).x > 0.1);

  await click("#next");
  check("with no plan the bone stays where it is", patch(FIRST).x < -0.1 && !shows(OVERLAP) && find("#slide").disabled);
  check("and the reason", find("section:not([hidden]) .notice").textContent === "Too little bone.");
  await click("#next");
  check("an empty page draws nothing", !shows(FIRST) && find("#next").disabled);
  location.hash = "step=1";
  await rest();
  check("a link goes back, and the mode is kept", shows(OVERLAP));

  document.body.append(Object.assign(document.createElement("pre"), { id: "report", textContent: report.join("\n") }));
})();
