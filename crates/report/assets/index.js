// Without this script every level is shown, one under the other. The address holds the level of
// each slider, as in index.html?plans-1-forbidden=80, which leaves its fragment for a place.
for (const steps of document.querySelectorAll(".steps")) {
  const levels = [...steps.querySelectorAll(".level")];
  if (levels.length < 2) continue;
  const slider = Object.assign(document.createElement("input"), { type: "range", max: levels.length - 1, autocomplete: "off" });
  const label = document.createElement("label");
  label.append("Step through coverage ", slider);
  steps.prepend(label);

  const show = () => {
    const coverage = new URLSearchParams(location.search).get(steps.id);
    const shown = Math.max(0, levels.findIndex(level => level.dataset.coverage === coverage));
    levels.forEach((level, index) => { level.hidden = index !== shown; });
    slider.value = shown;
    slider.setAttribute("aria-valuetext", `${levels[shown].dataset.coverage}%`);
  };
  slider.oninput = () => {
    const address = new URL(location);
    address.searchParams.set(steps.id, levels[slider.valueAsNumber].dataset.coverage);
    history.replaceState(null, "", address);
    show();
  };
  addEventListener("popstate", show);
  addEventListener("pageshow", show);
  show();
}
