//! Headless Chromium, worked through its DevTools pipe, so that input and history are real.

use std::io::{BufRead, BufReader, Write};
use std::os::unix::fs::MetadataExt;
use std::path::Path;
use std::process::{Child, ChildStdout, Command, Stdio};
use std::time::{Duration, Instant};

use serde_json::{Value, json};

/// A page is at rest once it has loaded and its picture, if it has one, is drawn.
const AT_REST: &str = "document.readyState === 'complete' && \
                       !document.querySelector('#picture:not([aria-busy=false])')";

pub struct Chromium {
    process: Child,
    answers: BufReader<ChildStdout>,
    session: Option<Value>,
    calls: u64,
    _profile: tempfile::TempDir,
}

impl Chromium {
    pub fn open(file: &Path) -> Self {
        let profile = tempfile::tempdir().unwrap();
        let mut command = Command::new("sh");
        command
            .args(["-c", "exec \"${CHROMIUM:-chromium}\" \"$@\" 3<&0 4>&1 >/dev/null 2>&1", "sh"])
            .args(["--headless", "--disable-gpu", "--disable-quic", "--no-first-run"])
            .args(["--disable-sync", "--disable-background-networking"])
            .args(["--disable-component-update", "--remote-debugging-pipe"])
            .arg("--window-size=1000,1000")
            .arg(format!("--user-data-dir={}", profile.path().display()));
        // Chromium will not start its sandbox as root.
        if file.metadata().unwrap().uid() == 0 {
            command.arg("--no-sandbox");
        }
        let mut process = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let answers = BufReader::new(process.stdout.take().unwrap());
        let mut this = Self { process, answers, session: None, calls: 0, _profile: profile };
        let tab = this.call("Target.createTarget", json!({ "url": "about:blank" }));
        let tab = json!({ "targetId": tab["targetId"], "flatten": true });
        this.session = Some(this.call("Target.attachToTarget", tab)["sessionId"].take());
        this.call("Runtime.enable", json!({}));
        let escape = |&byte: &u8| if byte == b'/' { "/".into() } else { format!("%{byte:02x}") };
        let path: String = file.as_os_str().as_encoded_bytes().iter().map(escape).collect();
        this.visit(&format!("file://{path}"));
        this
    }

    /// The result is null if the call failed, as it may between two documents.
    pub fn call(&mut self, method: &str, parameters: Value) -> Value {
        self.calls += 1;
        let mut message = json!({ "id": self.calls, "method": method, "params": parameters });
        if let Some(session) = &self.session {
            message["sessionId"] = session.clone();
        }
        write!(self.process.stdin.as_ref().unwrap(), "{message}\0").unwrap();
        loop {
            let mut bytes = Vec::new();
            self.answers.read_until(0, &mut bytes).unwrap();
            assert_eq!(bytes.pop(), Some(0), "Chromium has ended, or did not start");
            let mut answer: Value = serde_json::from_slice(&bytes).unwrap();
            assert_ne!(answer["method"], "Runtime.exceptionThrown", "{answer}");
            if answer["id"] == self.calls {
                return answer["result"].take();
            }
        }
    }

    pub fn evaluate(&mut self, script: &str) -> Value {
        let request = json!({ "expression": script, "awaitPromise": true, "returnByValue": true });
        let mut answer = self.call("Runtime.evaluate", request);
        assert!(answer["exceptionDetails"].is_null(), "{script}: {answer}");
        answer["result"]["value"].take()
    }

    pub fn text(&mut self, script: &str) -> String {
        self.evaluate(script).as_str().expect(script).to_owned()
    }

    /// The deadline only keeps a broken page from hanging the suite.
    pub fn rest_where(&mut self, condition: &str) {
        let start = Instant::now();
        while self.evaluate(&format!("{AT_REST} && ({condition})")) != true {
            assert!(start.elapsed() < Duration::from_secs(120), "never at rest with {condition}");
            std::thread::sleep(Duration::from_millis(20));
        }
    }

    /// Lets the page hear of the last input, and waits for what that draws.
    pub fn rest(&mut self) {
        self.evaluate("new Promise(done => requestAnimationFrame(() => setTimeout(done)))");
        self.rest_where("true");
    }

    fn arrive_at(&mut self, address: &str) {
        self.rest_where(&format!("location.href === new URL({}).href", json!(address)));
        self.rest();
    }

    pub fn visit(&mut self, address: &str) {
        self.call("Page.navigate", json!({ "url": address }));
        self.arrive_at(address);
    }

    pub fn reload(&mut self) {
        self.evaluate("window.isOld = true");
        self.call("Page.reload", json!({}));
        self.rest_where("!window.isOld");
        self.rest();
    }

    /// Back by −1, and Forward by 1.
    pub fn travel(&mut self, by: i64) {
        let history = self.call("Page.getNavigationHistory", json!({}));
        let entry = &history["entries"][(history["currentIndex"].as_i64().unwrap() + by) as usize];
        self.call("Page.navigateToHistoryEntry", json!({ "entryId": entry["id"] }));
        self.arrive_at(entry["url"].as_str().unwrap());
    }

    /// Clicks an element, and follows it if it is a link.
    pub fn click(&mut self, selector: &str) {
        let element = format!("document.querySelector({})", json!(selector));
        let link = self.evaluate(&format!("{element}.href"));
        self.evaluate(&format!("{element}.click()"));
        match link.as_str() {
            Some(address) => self.arrive_at(address),
            None => self.rest(),
        }
    }

    /// `key` is as a page hears it, with `Shift+` before it or not.
    pub fn press(&mut self, key: &str) {
        let (key, modifiers) = key.strip_prefix("Shift+").map_or((key, 0), |key| (key, 8));
        for kind in ["keyDown", "keyUp"] {
            let event = json!({ "type": kind, "key": key, "code": key, "modifiers": modifiers });
            self.call("Input.dispatchKeyEvent", event);
        }
        self.rest();
    }
}

impl Drop for Chromium {
    /// It ends, with its own children, when its pipe closes.
    fn drop(&mut self) {
        drop(self.process.stdin.take());
        let _ = std::io::copy(&mut self.answers, &mut std::io::sink());
        let _ = self.process.wait();
    }
}
