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
    net::{Ipv4Addr, TcpListener, TcpStream},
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

/// The most connections that are served at a time. Further ones wait.
const MOST_CONNECTIONS: usize = 64;
const PAUSE: Duration = Duration::from_millis(10);

pub(crate) struct Server {
    listener: TcpListener,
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
        let pool = Pool::start(bounds)?;
        Ok(Self { listener, port, files: book::files(Edition::Live)?.into_iter().collect(), pool })
    }

    pub(crate) fn address(&self) -> String {
        format!("http://127.0.0.1:{}/", self.port)
    }

    pub(crate) fn run(&self) -> ! {
        let open = &AtomicUsize::new(0);
        thread::scope(|scope| {
            loop {
                let has_room = open.load(Relaxed) < MOST_CONNECTIONS;
                let Some(Ok((stream, _))) = has_room.then(|| self.listener.accept()) else {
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
        if !self.is_from_our_pages(head) {
            return Err(Refusal::Foreign);
        }
        match (head.method.as_str(), head.path.as_str()) {
            // Another site's form can post any type but this one.
            ("POST", ASK) if head.media_type() != Some("application/json") => Err(Refusal::NotJson),
            ("POST", ASK) => {
                let body = connection.read_body(head)?;
                let question = serde_json::from_slice(&body).map_err(|_| Refusal::NoQuestion)?;
                Ok(Response::new("application/json", self.pool.ask(&question)))
            }
            ("GET" | "HEAD", path) if path != ASK => {
                let name =
                    if path == "/" { book::FRONT_PAGE } else { path.trim_start_matches('/') };
                let text = self.files.get(name).ok_or(Refusal::NotFound)?;
                Ok(Response::new(media_type(name), text))
            }
            _ => Err(Refusal::Method),
        }
    }

    /// Another site can make a browser call us, even under its own name if that is made to stand
    /// for 127.0.0.1. `Host` and `Origin` give it away.
    fn is_from_our_pages(&self, head: &Head) -> bool {
        let is_ours = |host: &str| {
            let (name, port) = host.split_once(':').unwrap_or((host, "80"));
            port == self.port.to_string()
                && (name == "127.0.0.1" || name.eq_ignore_ascii_case("localhost"))
        };
        head.only("host").is_some_and(is_ours)
            && head.all("origin").all(|origin| origin.strip_prefix("http://").is_some_and(is_ours))
    }
}

fn media_type(name: &str) -> &'static str {
    match name.rsplit('.').next() {
        Some("html") => "text/html",
        Some("css") => "text/css",
        Some("js") => "text/javascript",
        _ => "text/plain",
    }
}
