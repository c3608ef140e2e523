//! A server of one's own, and requests to it. The benchmark uses this too.

use std::{
    io::{BufRead, BufReader, Read, Write},
    net::{Ipv4Addr, Shutdown, TcpStream},
    process::{Child, Command, Stdio},
};

use serde_json::Value;

pub(crate) struct Server {
    process: Child,
    /// The first line that it printed.
    pub(crate) address: String,
    pub(crate) port: u16,
}

impl Server {
    pub(crate) fn start(options: &[&str]) -> Self {
        let mut process = Command::new(env!("CARGO_BIN_EXE_quartet"))
            .args(["serve", "--port", "0"])
            .args(options)
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        let address =
            BufReader::new(process.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        let port = address.strip_prefix("http://127.0.0.1:").unwrap().trim_end_matches('/');
        Self { process, port: port.parse().unwrap(), address }
    }

    pub(crate) fn connect(&self) -> TcpStream {
        TcpStream::connect((Ipv4Addr::LOCALHOST, self.port)).unwrap()
    }

    /// The whole response to `head`, in which `PORT` stands for the port, and `body`.
    pub(crate) fn send(&self, head: &str, body: &str) -> String {
        self.send_on(self.connect(), head, body)
    }

    pub(crate) fn send_on(&self, mut stream: TcpStream, head: &str, body: &str) -> String {
        let head = head.replace("PORT", &self.port.to_string()).replace('\n', "\r\n");
        let mut response = String::new();
        stream.write_all(format!("{head}\r\n\r\n{body}").as_bytes()).unwrap();
        stream.shutdown(Shutdown::Write).unwrap();
        stream.read_to_string(&mut response).unwrap();
        response
    }

    pub(crate) fn post(&self, body: &str) -> String {
        let head = "POST /ask HTTP/1.1\nHost: 127.0.0.1:PORT\nContent-Type: application/json";
        self.send(&format!("{head}\nContent-Length: {}", body.len()), body)
    }

    pub(crate) fn ask(&self, question: &Value) -> Value {
        let response = self.post(&question.to_string());
        assert!(response.starts_with("HTTP/1.1 200"), "{response}");
        serde_json::from_str(response.split_once("\r\n\r\n").unwrap().1).unwrap()
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}
