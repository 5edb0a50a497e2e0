
// On paper there are no controls, so the sheet has fixed views, before and after. Like its
// tables, they are of the last stage.

const PRINTED_VIEWS = [{ turn: 52, tilt: 25 }, { turn: 180, tilt: 90 }, { turn: 232, tilt: 25 }];
const PRINTED_SIZE = { width: 330, height: 280 };

function drawSheet() {
  const state = possible({ ...wanted(), ...FIRST_VIEW, stage: Infinity, mode: "pieces", chosen: NOBODY });
  const figures = (state.stage < 0 ? [0] : [0, 1]).flatMap(share =>
    PRINTED_VIEWS.map(({ turn, tilt }, view) => {
      // Chromium prints a canvas from its drawing commands, and leaves out pixels that were put there.
      const drawn = document.createElement("canvas");
      drawPicture({ ...state, share, turn, tilt }, 2, drawn, PRINTED_SIZE);
      const picture = Object.assign(document.createElement("canvas"), { width: drawn.width, height: drawn.height });
      picture.getContext("2d").drawImage(drawn, 0, 0);
      const caption = `${share ? "After" : "Before"}, ${["front left", "top", "back right"][view]}`;
      return element("figure", [picture, element("figcaption", [caption])]);
    }));
  byId("sheet").replaceChildren(...figures);
}

window.addEventListener("beforeprint", drawSheet);
window.addEventListener("afterprint", showSoon);
