//! Headless Chromium on one page, driven over the DevTools protocol.

use std::{net::TcpStream, process::Command};

use serde_json::{Value, json};
use tungstenite::WebSocket;

use crate::{page::Page, process::Process};

const QUIET: &str = "--headless --no-first-run --disable-quic --disable-background-networking \
    --disable-component-update --disable-sync --disable-gpu-watchdog --remote-debugging-port=0";
/// WebGPU, and the compositor that shows its canvas, on the software driver that Chromium ships.
pub const SWIFTSHADER: &str = "--enable-unsafe-webgpu --use-webgpu-adapter=swiftshader --enable-features=Vulkan \
    --use-vulkan=swiftshader --use-angle=swiftshader";
pub const NO_GPU: &str = "--disable-gpu";

pub struct Chromium {
    socket: WebSocket<TcpStream>,
    session: Option<String>,
    calls: u64,
    complaints: Vec<String>,
    _process: Process,
    _profile: tempfile::TempDir,
}

impl Chromium {
    /// Starts `chromium`, or the program that the variable `CHROMIUM` names, on a blank page.
    pub fn start(flags: &str) -> Self {
        let profile = tempfile::tempdir().unwrap();
        let mut command = Command::new(std::env::var_os("CHROMIUM").unwrap_or("chromium".into()));
        command.args(QUIET.split(' ')).args(flags.split(' '));
        command.arg(format!("--user-data-dir={}", profile.path().display()));
        // Chromium refuses to start its sandbox as root.
        #[cfg(unix)]
        if std::os::unix::fs::MetadataExt::uid(&profile.path().metadata().unwrap()) == 0 {
            command.arg("--no-sandbox");
        }
        let (process, socket) = Process::connect(&mut command, "DevTools listening on ", "");
        let mut this = Self {
            socket,
            session: None,
            calls: 0,
            complaints: Vec::new(),
            _process: process,
            _profile: profile,
        };
        let target = this.call("Target.createTarget", json!({ "url": "about:blank" }));
        let attached =
            this.call("Target.attachToTarget", json!({ "targetId": target["targetId"], "flatten": true }));
        this.session = attached["sessionId"].as_str().map(String::from);
        for domain in ["Log", "Page", "Runtime"] {
            this.call(&format!("{domain}.enable"), json!({}));
        }
        this
    }

    pub fn call(&mut self, method: &str, parameters: Value) -> Value {
        self.calls += 1;
        let mut call = json!({ "id": self.calls, "method": method, "params": parameters });
        if let Some(session) = &self.session {
            call["sessionId"] = json!(session);
        }
        self.socket.send(call.to_string().into()).unwrap();
        loop {
            let message: Value = serde_json::from_slice(&self.socket.read().unwrap().into_data()).unwrap();
            if message["id"] == self.calls {
                assert!(message["error"].is_null(), "{method}: {message}");
                return message["result"].clone();
            }
            let event = &message["params"];
            let is_grave = |level: &Value| level == "error" || level == "warning";
            if is_grave(&event["entry"]["level"])
                || is_grave(&event["type"])
                || event["exceptionDetails"].is_object()
            {
                self.complaints.push(event.to_string());
            }
        }
    }

    /// Presses, drags and lets go, between two places given as shares of an element's width and height.
    pub fn drag(&mut self, id: &str, from: [f64; 2], to: [f64; 2]) {
        self.ask(id, "scrollIntoViewIfNeeded()");
        let [x, y, width, height] = self.area(id);
        for (kind, [across, down], buttons) in
            [("mousePressed", from, 1), ("mouseMoved", to, 1), ("mouseReleased", to, 0)]
        {
            let (x, y) = (x + across * width, y + down * height);
            let event = json!({ "type": kind, "x": x, "y": y, "button": "left", "buttons": buttons, "clickCount": 1 });
            self.call("Input.dispatchMouseEvent", event);
        }
    }
}

impl Page for Chromium {
    fn open(&mut self, url: &str, [width, height]: [u32; 2]) {
        let metrics = json!({ "width": width, "height": height, "deviceScaleFactor": 1, "mobile": false });
        self.call("Emulation.setDeviceMetricsOverride", metrics);
        self.call("Page.navigate", json!({ "url": url }));
    }

    fn evaluate(&mut self, expression: &str) -> Value {
        let script = json!({ "expression": expression, "returnByValue": true, "awaitPromise": true });
        let answer = self.call("Runtime.evaluate", script);
        assert!(answer["exceptionDetails"].is_null(), "{answer}");
        answer["result"]["value"].clone()
    }

    fn click(&mut self, id: &str) {
        self.drag(id, [0.5; 2], [0.5; 2]);
    }

    fn capture(&mut self) -> Value {
        self.call("Page.captureScreenshot", json!({}))["data"].take()
    }

    fn complaints(&self) -> &[String] {
        &self.complaints
    }
}
