//! An experiment's index and the 3D pages of real plans, in Chromium.

#[path = "../../../../views/src/page/tests/chromium.rs"]
mod chromium;

use chromium::Chromium;
use serde_json::json;

use super::lab::{Lab, SPEC, ends_with};
use crate::plan::{plan, written};

const LEVEL: &str = ".level:not([hidden])";

/// The level that the index shows, and the place of its slider.
fn level(browser: &mut Chromium) -> String {
    browser.text(&format!(
        "document.querySelector('{LEVEL} h4').textContent + ' at ' + document.querySelector('.steps input').value"
    ))
}

/// The step that the menu names, and the limit of the plan that is shown.
fn assert_step(browser: &mut Chromium, coverage: u32) {
    let name = format!("{coverage}% coverage");
    assert_eq!(browser.text("document.getElementById('step').value"), name);
    assert!(browser.text("document.querySelector('aside').innerText").contains(&name));
}

#[test]
#[ignore = "needs Chromium, on the PATH or named in CHROMIUM"]
fn the_index_and_its_pages_lead_to_the_same_plan_both_ways() {
    let spec = SPEC.replace("\"none\"", "\"interactive\"").replace("[40, 50, 60]", "[60, 40, 50]");
    let lab = Lab::new(&spec);
    ends_with(0, &mut lab.run());
    let browser = &mut Chromium::open(&lab.out.join("index.html"));
    assert_eq!(level(browser), "40% coverage asked at 0");
    browser.evaluate("document.querySelector('.steps input').focus()");
    browser.press("ArrowRight");
    browser.reload();
    assert_eq!(level(browser), "50% coverage asked at 1");

    browser.click(&format!("{LEVEL} a"));
    assert_step(browser, 50);
    browser.click("#next");
    assert_step(browser, 60);
    browser.click("#back");
    assert_eq!(level(browser), "60% coverage asked at 2");
    browser.travel(-1);
    assert_step(browser, 60);
    browser.travel(-1);
    assert_step(browser, 50);
    browser.travel(-1);
    assert_eq!(level(browser), "50% coverage asked at 1");

    let link = browser.text(&format!("document.querySelector('{LEVEL} a').href"));
    let phone = json!({ "width": 320, "height": 640, "deviceScaleFactor": 1, "mobile": false });
    browser.call("Emulation.setDeviceMetricsOverride", phone);
    browser.visit(&format!("{link}&mode=cover"));
    assert_eq!(browser.evaluate("document.getElementById('gap').hidden"), false);
    let overflow = "document.documentElement.scrollWidth - document.documentElement.clientWidth";
    assert_eq!(browser.evaluate(overflow), 0);
    browser.click("#back");
    assert_eq!(level(browser), "50% coverage asked at 1");
    assert_eq!(browser.evaluate(overflow), 0);
}

#[test]
#[ignore = "needs Chromium, on the PATH or named in CHROMIUM"]
fn the_page_of_an_advancement_shows_its_bends_its_kerfs_and_a_level_section() {
    let out = tempfile::tempdir().unwrap();
    let flags = "--ideal synthetic:normal --skull synthetic:metopic,seed=43 \
                 --operate fronto-orbital --starts 100";
    written(&mut plan(out.path(), flags), out.path(), 0);
    let browser = &mut Chromium::open(&out.path().join("plan.html"));
    let mut drawn = Vec::new();
    for (mode, key) in
        [("pieces", "Kerf"), ("bending", "Bending strain"), ("level", "Where the bone was")]
    {
        browser.click(&format!("#mode [value={mode}]"));
        assert!(
            browser.text("document.getElementById('legend').innerText").contains(key),
            "{mode}"
        );
        let picture = browser.text("document.querySelector('canvas').toDataURL()");
        assert!(!drawn.contains(&picture), "{mode} draws nothing new");
        drawn.push(picture);
    }
    browser.click("ol button");
    assert!(browser.text("document.getElementById('figures').innerText").contains("bent by"));
}
