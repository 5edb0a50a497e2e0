//! The page in Chromium, judged by its controls and its pixels.

use calvaria_audit::Disc;
use calvaria_geometry::{Point, Vector};
use serde_json::{Value, json};

use super::chromium::Chromium;
use super::{HOSTILE, no_plan, plan, square};
use crate::page::content::{Page, StepAt};
use crate::page::page_html;

const DRIVER: &str = include_str!("drive.js");
/// All that a reader sees.
const SEEN: &str = "[location.hash, document.body.innerText, document.querySelector('canvas').toDataURL(), \
                    ...[...document.querySelectorAll('select, input')].map(control => control.value), \
                    ...[...document.querySelectorAll('button')].filter(b => b.offsetParent)\
                    .map(b => [b.ariaPressed, b.disabled])]";
/// From the top, piece 1 is this far down the picture and piece 2 this far across, in mm.
const OFFSET: f64 = 40.0;
const BARE: &str = "No bone here";
const NEAR: &str = ", 0.0 mm from the ideal";
const FAR: &str = "2: right, 10.0 mm from the ideal";

/// Bone stays at the front right. The last stage has a step along the right, and a gap on the left.
fn whole_plan() -> Page {
    let mut page = plan();
    page.fixed.mesh = square(20.0, [40.0, 40.0, 42.0]);
    let steps =
        (-10..=10).map(|y| StepAt { point: Point::new(55.0, y.into(), 42.0), height: 10.0 });
    page.stages[1].steps = steps.collect();
    page.stages[1].widest_gap =
        Some(Disc { centre: Point::new(-30.0, 20.0, 40.0), normal: Vector::z(), diameter: 40.0 });
    page.head_table = vec![vec!["Whole head".into(), HOSTILE.into()], vec![HOSTILE.into(); 2]];
    page.verdict = Some(HOSTILE.into());
    page
}

struct Reader {
    browser: Chromium,
    _folder: tempfile::TempDir,
}

impl Reader {
    fn open(fragment: &str) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("plan.html");
        let pages = [whole_plan(), no_plan(), Page::default()];
        std::fs::write(&path, page_html(HOSTILE, &pages)).unwrap();
        let mut reader = Self { browser: Chromium::open(&path), _folder: folder };
        reader.link(fragment);
        reader
    }

    fn link(&mut self, fragment: &str) {
        let address = self.browser.text("location.href.split('#')[0]");
        self.browser.visit(&format!("{address}#{fragment}"));
    }

    /// The place on the screen that is so many mm across and down from the picture's middle.
    fn place(&mut self, across: f64, down: f64) -> Value {
        self.browser.evaluate(&format!(
            "(({{ x, y, width, height }}, scale = scaleOf(wanted(), width, height)) => \
             ({{ x: x + width / 2 + {across} * scale, y: y + height / 2 + {down} * scale }}))\
             (canvas.getBoundingClientRect())"
        ))
    }

    fn mouse(&mut self, kind: &str, place: &Value, more: Value) {
        let mut event = more;
        event["type"] = kind.into();
        event["x"] = place["x"].clone();
        event["y"] = place["y"].clone();
        self.browser.call("Input.dispatchMouseEvent", event);
        self.browser.rest();
    }

    /// `button` is `left` or `right`.
    fn drag(&mut self, button: &str, across: f64, down: f64) {
        let from = self.place(0.0, 0.0);
        let to = self.place(across, down);
        let held = json!({ "button": button, "buttons": if button == "left" { 1 } else { 2 } });
        self.mouse("mousePressed", &from, held.clone());
        self.mouse("mouseMoved", &to, held);
        self.mouse("mouseReleased", &to, json!({ "button": button }));
    }

    fn touch(&mut self, kind: &str, fingers: &[Value]) {
        let event = json!({ "type": kind, "touchPoints": fingers });
        self.browser.call("Input.dispatchTouchEvent", event);
    }

    fn shown(&mut self, id: &str) -> String {
        self.browser.text(&format!("document.getElementById('{id}').textContent"))
    }
}

#[test]
#[ignore = "needs Chromium, on the PATH or named in CHROMIUM"]
fn the_controls_change_what_is_drawn() {
    let report = Reader::open("").browser.text(DRIVER);
    let lines: Vec<&str> = report.lines().collect();
    assert!(lines.iter().all(|line| line.starts_with("ok ")), "{lines:#?}");
    assert_eq!(lines.len(), DRIVER.matches("  check(").count());
}

#[test]
#[ignore = "needs Chromium, on the PATH or named in CHROMIUM"]
fn links_reloads_back_and_forward_agree() {
    let mut reader = Reader::open("");
    let mut seen = Vec::new();
    for control in ["[value=top]", "[value=distance]", "#stage button", "ol button", "#next"] {
        reader.browser.click(control);
        if control == "[value=distance]" {
            reader.drag("left", 20.0, -10.0);
            reader.drag("right", 10.0, 5.0);
            reader.mouse("mouseMoved", &json!({ "x": 1, "y": 1 }), json!({}));
            reader.browser.click("#zoom-in");
            reader.browser.evaluate("document.getElementById('slide').focus()");
            reader.browser.press("PageDown");
        }
        let now = reader.browser.evaluate(SEEN);
        assert!(
            seen.iter().all(|before: &Value| before[2] != now[2]),
            "{control} draws nothing new"
        );
        seen.push(now);
    }
    let address = seen[1][0].as_str().unwrap().to_owned();
    assert!(["moved=90", "zoom=", "across="].iter().all(|key| address.contains(key)), "{address}");

    let Reader { browser, .. } = &mut reader;
    for earlier in seen.iter().rev().skip(1) {
        browser.travel(-1);
        assert!(browser.evaluate(SEEN) == *earlier, "Back to {}", earlier[0]);
    }
    for later in &seen[1..] {
        browser.travel(1);
        assert!(browser.evaluate(SEEN) == *later, "Forward to {}", later[0]);
        browser.reload();
        assert!(browser.evaluate(SEEN) == *later, "a reload of {}", later[0]);
    }
    browser.visit("about:blank");
    browser.travel(-1);
    assert!(browser.evaluate(SEEN) == seen[4], "Back from another page");
    reader.link(&address[1..]);
    assert!(reader.browser.evaluate(SEEN) == seen[1], "a link to {address}");

    reader.link("step=0&stage=x&mode=%3Cb%3E&piece=99&zoom=NaN&turn=180&tilt=1e9&moved=200");
    assert!(reader.browser.evaluate(SEEN)[2] == seen[0][2], "a mistyped link");
}

#[test]
#[ignore = "needs Chromium, on the PATH or named in CHROMIUM"]
fn a_distance_is_read_by_mouse_touch_and_keyboard_and_stays_current() {
    const FROM_THE_TOP: &str = "mode=distance&turn=180&tilt=90";
    let mut reader = Reader::open(FROM_THE_TOP);
    let first = reader.place(0.0, OFFSET);
    reader.mouse("mouseMoved", &first, json!({}));
    assert!(reader.shown("readout").ends_with(NEAR));
    reader.browser.click("#stage button");
    assert_eq!(reader.shown("readout"), "", "the piece has gone from under the mouse");
    reader.link(&format!("{FROM_THE_TOP}&across=-{OFFSET}&down={OFFSET}"));
    assert_eq!(reader.shown("readout"), FAR);

    reader.link(FROM_THE_TOP);
    reader.browser.evaluate("document.querySelector('[value=start]').focus()");
    reader.browser.press("Tab");
    assert_eq!(reader.shown("readout"), BARE);
    reader.browser.press("+");
    for _ in 0..30 {
        if reader.shown("readout") == BARE {
            reader.browser.press("Shift+ArrowLeft");
        }
    }
    assert_eq!(reader.shown("readout"), FAR);

    reader.link(FROM_THE_TOP);
    reader.browser.call("Emulation.setTouchEmulationEnabled", json!({ "enabled": true }));
    let first = reader.place(0.0, OFFSET);
    reader.touch("touchStart", &[first]);
    reader.touch("touchEnd", &[]);
    reader.browser.rest_where(&format!(
        "readout.textContent.endsWith('{NEAR}') && !document.getElementById('cross').hidden"
    ));
    // Two fingers bring the other piece under the cross.
    let from = [reader.place(0.0, -30.0), reader.place(30.0, -30.0)];
    let to = [reader.place(-OFFSET, OFFSET - 30.0), reader.place(30.0 - OFFSET, OFFSET - 30.0)];
    reader.touch("touchStart", &from);
    reader.touch("touchMove", &to);
    reader.touch("touchEnd", &[]);
    reader.browser.rest();
    assert_eq!(reader.shown("readout"), FAR);
}
