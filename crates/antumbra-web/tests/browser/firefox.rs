//! Headless Firefox on one page, driven over WebDriver BiDi.

use std::{net::TcpStream, process::Command};

use serde_json::{Value, json};
use tungstenite::WebSocket;

use crate::{page::Page, process::Process};

/// WebGPU, even on a software driver. The page is at a numeric address, so with no DNS only Firefox's own
/// background services are cut off.
const PREFERENCES: &str = r#"
user_pref("dom.webgpu.enabled", true);
user_pref("gfx.webgpu.ignore-blocklist", true);
user_pref("network.dns.disabled", true);
"#;

pub struct Firefox {
    socket: WebSocket<TcpStream>,
    tab: Value,
    calls: u64,
    complaints: Vec<String>,
    _process: Process,
    _profile: tempfile::TempDir,
}

impl Firefox {
    /// Starts `firefox-esr`, or the program that the variable `FIREFOX` names, on a blank page.
    pub fn start() -> Self {
        let profile = tempfile::tempdir().unwrap();
        std::fs::write(profile.path().join("user.js"), PREFERENCES).unwrap();
        let mut command = Command::new(std::env::var_os("FIREFOX").unwrap_or("firefox-esr".into()));
        command.args(["--headless", "--no-remote", "--remote-debugging-port=0", "--profile"]);
        command.arg(profile.path()).env("MOZ_CRASHREPORTER_DISABLE", "1");
        let (process, socket) = Process::connect(&mut command, "WebDriver BiDi listening on ", "/session");
        let mut this = Self {
            socket,
            tab: Value::Null,
            calls: 0,
            complaints: Vec::new(),
            _process: process,
            _profile: profile,
        };
        this.call("session.new", json!({ "capabilities": {} }));
        this.tab = this.call("browsingContext.create", json!({ "type": "tab" }))["context"].take();
        this.call("session.subscribe", json!({ "events": ["log.entryAdded"], "contexts": [this.tab] }));
        this
    }

    fn call(&mut self, method: &str, parameters: Value) -> Value {
        self.calls += 1;
        let call = json!({ "id": self.calls, "method": method, "params": parameters });
        self.socket.send(call.to_string().into()).expect("Firefox has gone");
        loop {
            let bytes = self.socket.read().expect("Firefox has gone").into_data();
            let mut message: Value = serde_json::from_slice(&bytes).unwrap();
            if message["id"] == self.calls {
                assert_eq!(message["type"], "success", "{method}: {message}");
                return message["result"].take();
            }
            let entry = &message["params"];
            if entry["level"] == "error" || entry["level"] == "warn" {
                self.complaints.push(entry.to_string());
            }
        }
    }
}

impl Page for Firefox {
    fn open(&mut self, url: &str, [width, height]: [u32; 2]) {
        let viewport = json!({ "width": width, "height": height });
        self.call("browsingContext.setViewport", json!({ "context": self.tab, "viewport": viewport }));
        self.call("browsingContext.navigate", json!({ "context": self.tab, "url": url, "wait": "complete" }));
    }

    fn evaluate(&mut self, expression: &str) -> Value {
        // BiDi has a form of its own for objects, so the value travels as JSON.
        let expression =
            format!("Promise.resolve({expression}).then(value => JSON.stringify(value ?? null))");
        let script =
            json!({ "expression": expression, "target": { "context": self.tab }, "awaitPromise": true });
        let answer = self.call("script.evaluate", script);
        assert_eq!(answer["type"], "success", "{answer}");
        serde_json::from_str(answer["result"]["value"].as_str().unwrap()).unwrap()
    }

    fn click(&mut self, id: &str) {
        self.ask(id, "click()");
    }

    fn capture(&mut self) -> Value {
        self.call("browsingContext.captureScreenshot", json!({ "context": self.tab }))["data"].take()
    }

    fn complaints(&self) -> &[String] {
        &self.complaints
    }
}
