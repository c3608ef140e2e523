//! One request and its response. `httparse` reads the request; here its size and time are bounded.

use std::{
    borrow::Cow,
    io::{self, Read, Write},
    net::{Shutdown, TcpStream},
    time::{Duration, Instant},
};

const LONGEST_HEAD: usize = 64 << 10;
const MOST_HEADERS: usize = 100;
const LONGEST_BODY: usize = 1 << 20;

/// How long a client has to send its whole request, and again to take the whole response.
const PATIENCE: Duration = Duration::from_secs(10);

/// A page may run our scripts, and no others, and may load nothing from elsewhere.
const POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; \
    connect-src 'self'; img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

pub(super) struct Connection {
    stream: TcpStream,
    deadline: Instant,
    /// What has been received and not yet used.
    received: Vec<u8>,
    wants_body: bool,
}

/// A request, up to its body.
pub(super) struct Head {
    pub(super) method: String,
    /// Without the query.
    pub(super) path: String,
    headers: Vec<(String, String)>,
}

pub(super) struct Response<'r> {
    status: &'static str,
    media_type: &'static str,
    /// The methods to use instead of one that was refused.
    allow: Option<&'static str>,
    body: Cow<'r, str>,
}

/// Why a request is not served.
#[derive(Clone, Copy)]
pub(super) enum Refusal {
    Malformed,
    NoQuestion,
    Foreign,
    NotFound,
    Method { allow: &'static str },
    Unfinished,
    NoLength,
    LongBody,
    NotJson,
    LongHead,
}

impl Connection {
    pub(super) fn new(stream: TcpStream) -> Self {
        let deadline = Instant::now() + PATIENCE;
        Self { stream, deadline, received: Vec::new(), wants_body: true }
    }

    /// `None` if nothing is sent, as when a browser opens a connection just in case.
    pub(super) fn read_head(&mut self) -> Result<Option<Head>, Refusal> {
        loop {
            if let Err(refusal) = self.receive() {
                return if self.received.is_empty() { Ok(None) } else { Err(refusal) };
            }
            let mut headers = [httparse::EMPTY_HEADER; MOST_HEADERS];
            let mut request = httparse::Request::new(&mut headers);
            match request.parse(&self.received) {
                Ok(httparse::Status::Complete(length)) => {
                    let head = Head::new(&request);
                    self.received.drain(..length);
                    self.wants_body = head.method != "HEAD";
                    return Ok(Some(head));
                }
                Ok(_) if self.received.len() < LONGEST_HEAD => {}
                Ok(_) | Err(httparse::Error::TooManyHeaders) => return Err(Refusal::LongHead),
                Err(_) => return Err(Refusal::Malformed),
            }
        }
    }

    pub(super) fn read_body(&mut self, head: &Head) -> Result<Vec<u8>, Refusal> {
        let length =
            head.only("content-length").filter(|_| head.all("transfer-encoding").count() == 0);
        let length = length.ok_or(Refusal::NoLength)?.parse().map_err(|_| Refusal::Malformed)?;
        if length > LONGEST_BODY {
            return Err(Refusal::LongBody);
        }
        while self.received.len() < length {
            self.receive()?;
        }
        Ok(self.received.drain(..length).collect())
    }

    /// Sends the response, if the client is still there, and closes the connection.
    pub(super) fn finish(mut self, response: &Response<'_>) {
        let Response { status, media_type, allow, body } = response;
        let allow = allow.map(|methods| format!("Allow: {methods}\r\n")).unwrap_or_default();
        let text = format!(
            "HTTP/1.1 {status}\r\nContent-Type: {media_type}; charset=utf-8\r\nContent-Length: {}\r\n\
             Content-Security-Policy: {POLICY}\r\nX-Content-Type-Options: nosniff\r\n\
             Cross-Origin-Resource-Policy: same-origin\r\nCache-Control: no-cache\r\n\
             {allow}Connection: close\r\n\r\n{}",
            body.len(),
            if self.wants_body { body } else { "" }
        );
        self.deadline = Instant::now() + PATIENCE;
        if self
            .write_all(text.as_bytes())
            .and_then(|()| self.stream.shutdown(Shutdown::Write))
            .is_ok()
        {
            // Closing with a refused body unread would reset the connection, and lose the response.
            while self.receive().is_ok() {
                self.received.clear();
            }
        }
    }

    fn receive(&mut self) -> Result<(), Refusal> {
        let mut chunk = [0; 16 << 10];
        let limited = self.stream.set_read_timeout(Some(self.time_left()));
        match limited.and_then(|()| self.stream.read(&mut chunk)) {
            Ok(0) | Err(_) => return Err(Refusal::Unfinished),
            Ok(length) => self.received.extend(&chunk[..length]),
        }
        Ok(())
    }

    /// A socket refuses a timeout of zero, so nothing is read or written after the deadline.
    fn time_left(&self) -> Duration {
        self.deadline.saturating_duration_since(Instant::now())
    }
}

impl Write for Connection {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.stream.set_write_timeout(Some(self.time_left()))?;
        self.stream.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.stream.flush()
    }
}

impl Head {
    fn new(request: &httparse::Request<'_, '_>) -> Self {
        let header = |header: &httparse::Header<'_>| {
            (header.name.to_ascii_lowercase(), String::from_utf8_lossy(header.value).into_owned())
        };
        Self {
            method: request.method.unwrap_or_default().to_owned(),
            path: request
                .path
                .and_then(|path| path.split('?').next())
                .unwrap_or_default()
                .to_owned(),
            headers: request.headers.iter().map(header).collect(),
        }
    }

    /// The values of the headers that have this name, in lower case.
    pub(super) fn all(&self, name: &str) -> impl Iterator<Item = &str> {
        self.headers.iter().filter(move |header| header.0 == name).map(|(_, value)| value.as_str())
    }

    /// The value of a header that is there exactly once.
    pub(super) fn only(&self, name: &str) -> Option<&str> {
        self.all(name).next().filter(|_| self.all(name).count() == 1)
    }

    pub(super) fn has_media_type(&self, wanted: &str) -> bool {
        let media_type = self.only("content-type").and_then(|value| value.split(';').next());
        media_type.is_some_and(|it| it.trim().eq_ignore_ascii_case(wanted))
    }
}

impl<'r> Response<'r> {
    pub(super) fn new(media_type: &'static str, body: impl Into<Cow<'r, str>>) -> Self {
        Self { status: "200 OK", media_type, allow: None, body: body.into() }
    }
}

impl From<Refusal> for Response<'_> {
    fn from(refusal: Refusal) -> Self {
        let (status, reason) = match refusal {
            Refusal::Malformed => ("400 Bad Request", "this is not an HTTP request"),
            Refusal::NoQuestion => ("400 Bad Request", "this is not a question that a page asks"),
            Refusal::Foreign => (
                "403 Forbidden",
                "this server answers only its own pages, at 127.0.0.1, [::1] or localhost",
            ),
            Refusal::NotFound => ("404 Not Found", "the book has no such page"),
            Refusal::Method { .. } => {
                ("405 Method Not Allowed", "a page takes GET, and a question POST")
            }
            Refusal::Unfinished => ("408 Request Timeout", "the request did not come to an end"),
            Refusal::NoLength => ("411 Length Required", "a question needs one Content-Length"),
            Refusal::LongBody => {
                ("413 Content Too Large", "the text is over the server's limit of 1 MiB")
            }
            Refusal::NotJson => ("415 Unsupported Media Type", "a question is application/json"),
            Refusal::LongHead => {
                ("431 Request Header Fields Too Large", "the headers are too long")
            }
        };
        let allow = match refusal {
            Refusal::Method { allow } => Some(allow),
            _ => None,
        };
        Self { status, allow, ..Self::new("text/plain", format!("{reason}\n")) }
    }
}
