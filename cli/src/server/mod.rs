//! The server of the live book. docs/serve.md says what makes it safe to leave running.
//!
//! This process only hands out pages from memory, and passes questions on. All that touches a
//! user's text happens in a [`worker`], which can be stopped.

mod http;
mod pool;
mod questions;
pub(crate) mod worker;

use std::{
    collections::HashMap,
    io,
    net::{Ipv4Addr, Ipv6Addr, TcpListener, TcpStream},
    sync::atomic::{AtomicUsize, Ordering::Relaxed},
    thread,
    time::Duration,
};

use http::{Connection, Head, Refusal, Response};
pub(crate) use pool::Bounds;
use pool::Pool;

use crate::{
    book::{self, Edition},
    system::status::{Error, Result, cause},
    text::Message,
};

/// Where the pages send their questions.
const ASK: &str = "/ask";

/// The most connections that are served at a time on one address. Further ones wait.
const MOST_CONNECTIONS: usize = 64;
const PAUSE: Duration = Duration::from_millis(10);

pub(crate) struct Server {
    listener: TcpListener,
    /// On the same port of `[::1]`, if this computer has that address.
    listener_v6: Option<TcpListener>,
    port: u16,
    files: HashMap<String, String>,
    pool: Pool,
}

impl Server {
    pub(crate) fn start(port: u16, bounds: Bounds) -> Result<Self> {
        let unusable = |error: io::Error| -> Error {
            let title = format!("cannot listen on port {port}: {}", cause(&error));
            Message::error(title).help("`--port 0` picks a free one").into()
        };
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port)).map_err(unusable)?;
        let port = listener.local_addr().map_err(unusable)?.port();
        let listener_v6 = TcpListener::bind((Ipv6Addr::LOCALHOST, port));
        if listener_v6.as_ref().is_err_and(|error| error.kind() == io::ErrorKind::AddrInUse) {
            Message::warning(format!("another program has port {port} of [::1]"))
                .help("`localhost` may lead to that one, so use 127.0.0.1")
                .report();
        }
        let pool = Pool::start(bounds)?;
        let files = book::files(Edition::Live)?.into_iter().collect();
        Ok(Self { listener, listener_v6: listener_v6.ok(), port, files, pool })
    }

    pub(crate) fn address(&self) -> String {
        format!("http://127.0.0.1:{}/", self.port)
    }

    pub(crate) fn run(&self) -> ! {
        thread::scope(|scope| {
            if let Some(listener) = &self.listener_v6 {
                scope.spawn(|| self.listen(listener));
            }
            self.listen(&self.listener)
        })
    }

    fn listen(&self, listener: &TcpListener) -> ! {
        let open = &AtomicUsize::new(0);
        thread::scope(|scope| {
            loop {
                let has_room = open.load(Relaxed) < MOST_CONNECTIONS;
                let Some(Ok((stream, _))) = has_room.then(|| listener.accept()) else {
                    thread::sleep(PAUSE);
                    continue;
                };
                open.fetch_add(1, Relaxed);
                let started = thread::Builder::new().spawn_scoped(scope, move || {
                    self.serve(stream);
                    open.fetch_sub(1, Relaxed);
                });
                if started.is_err() {
                    open.fetch_sub(1, Relaxed);
                }
            }
        })
    }

    fn serve(&self, stream: TcpStream) {
        let mut connection = Connection::new(stream);
        let response = match connection.read_head() {
            Ok(None) => return,
            Ok(Some(head)) => self.respond(&head, &mut connection),
            Err(refusal) => Err(refusal),
        };
        connection.finish(&response.unwrap_or_else(Response::from));
    }

    fn respond(
        &self,
        head: &Head,
        connection: &mut Connection,
    ) -> std::result::Result<Response<'_>, Refusal> {
        if !is_from_our_pages(head) {
            return Err(Refusal::Foreign);
        }
        match (head.method.as_str(), head.path.as_str()) {
            // Another site's form can post any type but this one.
            ("POST", ASK) if !head.has_media_type("application/json") => Err(Refusal::NotJson),
            ("POST", ASK) => {
                let body = connection.read_body(head)?;
                let question = serde_json::from_slice(&body).map_err(|_| Refusal::NoQuestion)?;
                Ok(Response::new("application/json", self.pool.ask(&question)))
            }
            (_, ASK) => Err(Refusal::Method { allow: "POST" }),
            ("GET" | "HEAD", path) => {
                let name =
                    if path == "/" { book::FRONT_PAGE } else { path.trim_start_matches('/') };
                let text = self.files.get(name).ok_or(Refusal::NotFound)?;
                Ok(Response::new(media_type(name), text))
            }
            _ => Err(Refusal::Method { allow: "GET, HEAD" }),
        }
    }
}

/// Another site can make a browser call us, even under its own name if that is made to stand for
/// 127.0.0.1. `Host` and `Origin` give it away. The port may be a forwarded one, so it need only be
/// the same in both.
fn is_from_our_pages(head: &Head) -> bool {
    let Some(host) = head.only("host") else { return false };
    let name = match host.rsplit_once(':') {
        Some((name, port)) if port.parse::<u16>().is_ok() => name,
        _ => host,
    };
    let own_origin = format!("http://{host}");
    ["127.0.0.1", "[::1]", "localhost"].iter().any(|local| name.eq_ignore_ascii_case(local))
        && head.all("origin").all(|origin| origin.eq_ignore_ascii_case(&own_origin))
}

fn media_type(name: &str) -> &'static str {
    match name.rsplit('.').next() {
        Some("html") => "text/html",
        Some("css") => "text/css",
        Some("js") => "text/javascript",
        _ => "text/plain",
    }
}
