// Uses the page as a person does: through its controls and its pixels, not its variables.
(async () => {
  const report = [];
  const check = (name, passed) => report.push(`${passed ? "ok" : "FAILED"} ${name}`);
  const find = selector => document.querySelector(selector);
  const picture = find("canvas");
  const until = async isSo => {
    do await new Promise(resolve => setTimeout(resolve, 10));
    while (!isSo());
  };
  const rest = () => until(() => picture.ariaBusy === "false");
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
  const FIXED = [0x9c, 0x86, 0x68];
  const GAP = SECOND, OVERLAP = [0xd5, 0x5e, 0], NEAR = [0x44, 1, 0x54], FAR = [0xfd, 0xe7, 0x25];
  const shows = colour => patch(colour).share > 0.005;
  const near = (a, b) => Math.abs(a / b - 1) < 0.12;

  let numbers = new Set(), gapAt;
  const fillText = CanvasRenderingContext2D.prototype.fillText;
  CanvasRenderingContext2D.prototype.fillText = function (text, ...place) {
    if (/^\d+$/.test(text)) numbers.add(text);
    if (text === "Widest gap, 40.0 mm") gapAt = place;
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
  await slide(0);
  find("#play").click();
  await until(() => find("#slide").value > 0);
  const offer = find("#play").textContent;
  await click("#play");
  check("playing can be paused", offer === "Pause" && /moved=[1-9]/.test(location.hash) && find("#play").textContent === "Play");
  await click("#play");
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
  await click("[value=front]");
  await click("ol button");
  check("choosing a piece turns to it and pales the others", near(patch(FIRST).share, refined.share) && !shows(SECOND));
  check("and gives its figures", find("#chosen").innerText.includes("area 9.0 cm², mean distance to the ideal 5.00 mm, mean travel 56.6 mm, turn 90°"));
  await click("li:last-child button");
  check("bone that is not placed shows when it is chosen", shows(BONE) && find("#chosen").innerText.includes("not placed"));
  await click("#all");
  await click("[value=top]");

  await click("[value=distance]");
  check("the first stage is 5 and 10 mm off", !shows(NEAR) && near(patch(FAR).share, refined.share));
  await click("#stage button:last-child");
  check("the refined piece lies on the ideal", patch(NEAR).y > 0.1 && shows(NEAR));
  check("the scale has units and ends", /\(mm\)0.*≥ 10$/.test(find("#legend").textContent));
  find("#range").value = 50;
  find("#range").dispatchEvent(new Event("change"));
  await rest();
  check("a longer scale recolours the far piece", !shows(FAR) && find("#legend").textContent.endsWith("≥ 50"));
  await click("[value=cover]");
  check("gaps are left and overlaps right", patch(GAP).x < -0.1 && patch(OVERLAP).x > 0.1);
  await click("[value=front]");
  await click("#gap");
  check("the widest gap is shown in its place", gapAt[0] < 0.45 * picture.clientWidth && gapAt[1] < 0.4 * picture.clientHeight && shows(GAP));
  await click("li:nth-child(2) button");
  check("a chosen piece stands out among the gaps", near(patch(OVERLAP).share, refined.share) && !shows(GAP));
  await click("#all");

  check("the head's measures lead", find("th").textContent === "Whole head" && find("td").offsetHeight > 0);
  await click("[value=pieces]");
  check("the fixed bone is at the front right", patch(FIXED).x > 0.1 && patch(FIXED).y < -0.1);
  await click("[value=steps]");
  check("a step is marked at its edge, on a scale that holds it", patch(FAR).x > 0.2 && /Step \(mm\).*≥ 10$/.test(find("#legend").textContent));
  await click("[value=section]");
  await click("[value=front]");
  check("a section cuts only what the middle passes through", patch(SECOND).x < -0.1 && !(patch(FIXED).share > 0));
  await click("[value=top]");
  await click("[value=cover]");

  await click("#next");
  check("with no plan the bone stays where it is", patch(FIRST).x < -0.1 && !shows(OVERLAP) && find("#slide").disabled && find("#stage").hidden);
  check("and the reason", find("section:not([hidden]) .notice").textContent === "Too little bone.");
  await click("#next");
  check("an empty page draws nothing", !shows(FIRST) && find("#next").disabled);
  await click("#previous");
  await click("#previous");
  check("the mode outlasts the steps that lack it", shows(OVERLAP));

  return report.join("\n");
})();
