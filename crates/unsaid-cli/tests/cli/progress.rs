//! The progress bar, seen through a pseudo-terminal.

#![cfg(target_os = "linux")]

use std::fs::File;
use std::io::{Read, Write};
use std::process::{Child, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::Duration;

use rustix::fs::{Mode, OFlags};
use rustix::pty::{self, OpenptFlags};

use crate::Desk;

const BAR: &str = "B read";
const ERASE_LINE: &str = "\x1b[2K";

/// A run whose standard output and standard error are one terminal.
struct Watched {
    child: Child,
    screen: Receiver<Vec<u8>>,
    seen: Vec<u8>,
}

impl Watched {
    fn start(desk: &Desk, arguments: &str) -> Self {
        let screen =
            pty::openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC).unwrap();
        pty::grantpt(&screen).and_then(|()| pty::unlockpt(&screen)).unwrap();
        let name = pty::ptsname(&screen, Vec::new()).unwrap();
        let flags = OFlags::RDWR | OFlags::NOCTTY | OFlags::CLOEXEC;
        let terminal = || Stdio::from(rustix::fs::open(&*name, flags, Mode::empty()).unwrap());
        let mut command = desk.command(arguments);
        let child = command.env("TERM", "xterm").stdout(terminal()).stderr(terminal()).spawn();

        let (sender, receiver) = mpsc::channel();
        thread::spawn(move || {
            let (mut screen, mut buffer) = (File::from(screen), [0; 4096]);
            while let Ok(count @ 1..) = screen.read(&mut buffer) {
                let _ = sender.send(buffer[..count].to_vec());
            }
        });
        Self { child: child.unwrap(), screen: receiver, seen: Vec::new() }
    }

    fn feed(&mut self, text: &str) {
        self.child.stdin.as_ref().unwrap().write_all(text.as_bytes()).unwrap();
    }

    /// Keeps the run going for as long as the bar takes to appear.
    fn feed_until_bar(&mut self, text: &str) {
        for _ in 0..3000 {
            self.feed(text);
            self.seen
                .extend(self.screen.recv_timeout(Duration::from_millis(20)).unwrap_or_default());
            if String::from_utf8_lossy(&self.seen).contains(BAR) {
                return;
            }
        }
        panic!("no bar appeared");
    }

    /// What was printed after the bar was last erased.
    fn finish(mut self) -> String {
        self.child.wait().unwrap();
        self.seen.extend(self.screen.iter().flatten());
        String::from_utf8(self.seen).unwrap().rsplit(ERASE_LINE).next().unwrap().to_owned()
    }
}

#[test]
fn a_long_run_shows_a_bar_and_erases_it() {
    let desk = Desk::with(&[("patch", "{}")]);
    let mut run = Watched::start(&desk, "apply - patch --lines -o new");
    run.feed_until_bar("{}\n");
    assert_eq!(run.finish(), "");
}

#[test]
fn the_bar_makes_way_for_a_result_or_an_error() {
    for (end, printed) in [("\"a\":7}", "7\r\n"), ("}", "error: standard input: line 1")] {
        let desk = Desk::with(&[]);
        let mut run = Watched::start(&desk, "get - /a");
        run.feed("{");
        run.feed_until_bar("\"x\":0,");
        run.feed(end);
        let screen = run.finish();
        assert!(screen.starts_with(printed) && !screen.contains(BAR), "{screen:?}");
    }
}
