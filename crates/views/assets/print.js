
// On paper there are no controls, so the sheet has fixed views, before and after. Like its
// tables, they are of the last stage.

const PRINTED_VIEWS = [{ turn: 52, tilt: 25 }, { turn: 180, tilt: 90 }, { turn: 232, tilt: 25 }];
const PRINTED_SIZE = { width: 330, height: 280 };

function drawSheet() {
  const state = possible({ ...wanted(), ...FIRST_VIEW, stage: Infinity, mode: "pieces", chosen: NOBODY });
  const figures = (state.stage < 0 ? [0] : [0, 1]).flatMap(share =>
    PRINTED_VIEWS.map(({ turn, tilt }, view) => {
      const picture = document.createElement("canvas");
      drawPicture({ ...state, share, turn, tilt }, 2, picture, PRINTED_SIZE);
      const caption = `${share ? "After" : "Before"}, ${["front left", "top", "back right"][view]}`;
      return element("figure", [picture, element("figcaption", [caption])]);
    }));
  byId("sheet").replaceChildren(...figures);
}

window.addEventListener("beforeprint", drawSheet);
window.addEventListener("afterprint", showSoon);
