//! The programs that a test starts.

use std::{
    io::{BufRead, BufReader},
    net::TcpStream,
    process::{Child, Command, Stdio},
    time::Duration,
};

use tungstenite::WebSocket;

/// Only a hang should meet this.
pub const PATIENCE: Duration = Duration::from_secs(900);

/// A process that ends with the test.
pub struct Process(pub Child);

impl Process {
    /// Starts a browser, and connects to `path` under the address that it prints after `announcement`.
    pub fn connect(command: &mut Command, announcement: &str, path: &str) -> (Self, WebSocket<TcpStream>) {
        let child = command.stderr(Stdio::piped()).spawn();
        let name = command.get_program().display();
        let mut process = Self(child.unwrap_or_else(|error| panic!("these tests need {name}: {error}")));
        let mut log = BufReader::new(process.0.stderr.take().unwrap()).lines().map_while(Result::ok);
        let address = log
            .by_ref()
            .inspect(|line| eprintln!("{line}"))
            .find_map(|line| Some(line.strip_prefix(announcement)?.to_owned()))
            .unwrap_or_else(|| panic!("{name} did not start"));
        std::thread::spawn(|| log.for_each(|line| eprintln!("{line}")));

        let stream = TcpStream::connect(address.split('/').nth(2).unwrap()).unwrap();
        stream.set_read_timeout(Some(PATIENCE)).unwrap();
        let (socket, _) = tungstenite::client(address + path, stream).unwrap();
        (process, socket)
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        _ = self.0.kill();
        _ = self.0.wait();
    }
}
