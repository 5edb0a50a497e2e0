//! Opens the page in headless Chromium, where `drive.js` works the controls and reads the canvas.

use std::process::Command;

use calvaria_viewer::{Page, series_html};

use crate::{HOSTILE, no_plan, plan};

const DRIVER: &str = include_str!("drive.js");

#[test]
#[ignore = "needs Chromium, on the PATH or named in CHROMIUM"]
fn the_controls_change_what_is_drawn() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("plan.html");
    let html = series_html(HOSTILE, &[plan(), no_plan(), Page::default()]).unwrap();
    std::fs::write(&path, html.replace("</body>", &format!("<script>{DRIVER}</script></body>")))
        .unwrap();

    let mut chromium = Command::new(std::env::var_os("CHROMIUM").unwrap_or("chromium".into()));
    chromium
        .args(["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"])
        .args(["--disable-background-networking", "--disable-component-update"])
        .args(["--window-size=1000,1100", "--virtual-time-budget=60000", "--dump-dom"])
        .arg(format!("--user-data-dir={}", folder.path().join("profile").display()));
    // Chromium will not start its sandbox as root.
    #[cfg(unix)]
    if std::os::unix::fs::MetadataExt::uid(&path.metadata().unwrap()) == 0 {
        chromium.arg("--no-sandbox");
    }
    let output = chromium.arg(&path).output().expect("Chromium starts");

    let document = String::from_utf8_lossy(&output.stdout);
    let Some((_, report)) = document.split_once("<pre id=\"report\">") else {
        panic!("the driver did not finish: {}", String::from_utf8_lossy(&output.stderr));
    };
    let lines: Vec<&str> = report.split("</pre>").next().unwrap().lines().collect();
    assert!(lines.iter().all(|line| line.starts_with("ok ")), "{lines:#?}");
    assert_eq!(lines.len(), DRIVER.matches("  check(").count());
}
