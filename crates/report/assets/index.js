// Without this script every level is shown, one under the other.
for (const steps of document.querySelectorAll(".steps")) {
  const levels = [...steps.querySelectorAll(".level")];
  if (levels.length < 2) continue;
  const slider = Object.assign(document.createElement("input"), { type: "range", max: levels.length - 1, value: 0 });
  const label = document.createElement("label");
  label.append("Step through coverage ", slider);
  slider.oninput = () => levels.forEach((level, index) => { level.hidden = index !== slider.valueAsNumber; });
  slider.oninput();
  steps.prepend(label);
}
