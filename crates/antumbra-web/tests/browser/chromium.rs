//! Headless Chromium on one page, driven over the DevTools protocol.

use std::{
    io::{BufRead, BufReader},
    net::TcpStream,
    process::{Child, Command, Stdio},
    time::{Duration, Instant},
};

use base64::prelude::{BASE64_STANDARD, Engine};
use serde_json::{Value, json};
use tungstenite::WebSocket;

/// Only a hang should meet this.
const PATIENCE: Duration = Duration::from_secs(900);
const QUIET: &str = "--headless --no-first-run --disable-quic --disable-background-networking \
    --disable-component-update --disable-sync --disable-gpu-watchdog --remote-debugging-port=0";
/// WebGPU, and the compositor that shows its canvas, on the software driver that Chromium ships.
pub const SWIFTSHADER: &str = "--enable-unsafe-webgpu --use-webgpu-adapter=swiftshader --enable-features=Vulkan \
    --use-vulkan=swiftshader --use-angle=swiftshader";
pub const NO_GPU: &str = "--disable-gpu";

/// A process that ends with the test.
pub struct Process(pub Child);

impl Drop for Process {
    fn drop(&mut self) {
        _ = self.0.kill();
        _ = self.0.wait();
    }
}

pub struct Chromium {
    socket: WebSocket<TcpStream>,
    session: Option<String>,
    calls: u64,
    /// Exceptions, and the errors and warnings in the console.
    pub complaints: Vec<String>,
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
        let mut process = Process(command.stderr(Stdio::piped()).spawn().expect("these tests need Chromium"));
        let mut log = BufReader::new(process.0.stderr.take().unwrap()).lines().map_while(Result::ok);
        let address = log
            .by_ref()
            .inspect(|line| eprintln!("{line}"))
            .find_map(|line| Some(line.strip_prefix("DevTools listening on ")?.to_owned()))
            .expect("Chromium did not start");
        std::thread::spawn(|| log.for_each(|line| eprintln!("{line}")));

        let stream = TcpStream::connect(address.split('/').nth(2).unwrap()).unwrap();
        stream.set_read_timeout(Some(PATIENCE)).unwrap();
        let (socket, _) = tungstenite::client(address, stream).unwrap();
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

    pub fn open(&mut self, url: &str, [width, height]: [u32; 2]) {
        let metrics = json!({ "width": width, "height": height, "deviceScaleFactor": 1, "mobile": false });
        self.call("Emulation.setDeviceMetricsOverride", metrics);
        self.call("Page.navigate", json!({ "url": url }));
    }

    /// The value of `member` on the element with this id; null if there is none yet.
    pub fn ask(&mut self, id: &str, member: &str) -> Value {
        let expression = format!("document.getElementById({id:?})?.{member}");
        let answer =
            self.call("Runtime.evaluate", json!({ "expression": expression, "returnByValue": true }));
        assert!(answer["exceptionDetails"].is_null(), "{answer}");
        answer["result"]["value"].clone()
    }

    pub fn text(&mut self, id: &str) -> String {
        self.ask(id, "textContent").as_str().unwrap_or_default().into()
    }

    /// Waits until `done`. It fails at once if the page stops.
    #[track_caller]
    pub fn wait(&mut self, done: impl Fn(&mut Self) -> bool) {
        let started = Instant::now();
        while !done(self) {
            let state = self.ask("page", "dataset.state");
            let goes_on = state != "Stopped" && state != "Unsupported" && started.elapsed() < PATIENCE;
            assert!(goes_on || done(self), "the page is {state}: {:#?}", self.complaints);
            std::thread::sleep(Duration::from_millis(200));
        }
    }

    /// Waits until the page has drawn all that it was asked to.
    #[track_caller]
    pub fn settle(&mut self) {
        // By the second animation frame, the page has seen the last input.
        for _ in 0..2 {
            self.call(
                "Runtime.evaluate",
                json!({ "expression": "new Promise(requestAnimationFrame)", "awaitPromise": true }),
            );
        }
        self.wait(|page| page.ask("page", "dataset.state") == "Idle");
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

    pub fn click(&mut self, id: &str) {
        self.drag(id, [0.5; 2], [0.5; 2]);
    }

    /// What the user sees where an element is. It is also saved in `target/tmp`, to be looked at.
    pub fn screenshot(&mut self, id: &str, name: &str) -> image::RgbImage {
        let answer = self.call("Page.captureScreenshot", json!({}));
        let png = BASE64_STANDARD.decode(answer["data"].as_str().unwrap()).unwrap();
        std::fs::write(format!("{}/{name}.png", env!("CARGO_TARGET_TMPDIR")), &png).unwrap();
        let [x, y, width, height] = self.area(id).map(|pixels| pixels as u32);
        image::load_from_memory(&png).unwrap().crop_imm(x, y, width, height).into_rgb8()
    }

    fn area(&mut self, id: &str) -> [f64; 4] {
        let area = self.ask(id, "getBoundingClientRect().toJSON()");
        ["x", "y", "width", "height"].map(|key| area[key].as_f64().unwrap())
    }
}
