use std::net::{TcpListener, TcpStream};
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::{Child, Command, Stdio};

use lapin::{Channel, Connection, ConnectionProperties};
use rustix::process::{Pid, Signal, kill_process_group};
use tempfile::TempDir;

use crate::process::Process;
use crate::wait::eventually;

/// A RabbitMQ of one's own, which ends when dropped.
pub struct Broker {
    folder: TempDir,
    /// AMQP, Erlang distribution, the port mapper, and AMQPS.
    ports: [u16; 4],
    child: Option<Child>,
}

impl Broker {
    /// It has its address, but does not run yet.
    pub fn stopped() -> Self {
        // Below the range of outgoing connections, one of which could take a port during a restart.
        let mut free = std::iter::repeat_with(|| fastrand::u16(10_000..30_000))
            .filter_map(|port| TcpListener::bind(("127.0.0.1", port)).ok());
        let held = [(); 4].map(|()| free.next().unwrap());
        let ports = held.each_ref().map(|listener| listener.local_addr().unwrap().port());
        Self { folder: TempDir::new().unwrap(), ports, child: None }
    }

    pub async fn started() -> Self {
        let mut broker = Self::stopped();
        broker.start().await;
        broker
    }

    /// Adds lines to its configuration, for the next start.
    pub fn configure(&self, lines: &str) {
        std::fs::write(self.folder.path().join("extra.conf"), lines).unwrap();
    }

    fn script(&self, action: &str) -> Command {
        let mut command =
            Command::new(Path::new(env!("CARGO_MANIFEST_DIR")).join("../scripts/private-broker"));
        command.arg(self.folder.path()).arg(action).stdin(Stdio::null());
        command
    }

    pub async fn start(&mut self) {
        let log = self.folder.path().join("output");
        let output = std::fs::File::create(&log).unwrap();
        let mut command = self.script("run");
        command
            .args(self.ports[..3].iter().map(u16::to_string))
            .stderr(output.try_clone().unwrap())
            .stdout(output);
        let child = self.child.insert(command.process_group(0).spawn().unwrap());
        eventually("the broker listens", async || {
            assert!(
                child.try_wait().unwrap().is_none(),
                "{}",
                std::fs::read_to_string(&log).unwrap()
            );
            TcpStream::connect(("127.0.0.1", self.ports[0])).is_ok()
        })
        .await;
    }

    /// As a power cut would.
    pub fn kill(&mut self) {
        if let Some(mut child) = self.child.take() {
            _ = kill_process_group(Pid::from_child(&child), Signal::KILL);
            child.wait().unwrap();
        }
    }

    pub fn control(&self, arguments: &[&str]) -> String {
        let output = self.script("ctl").args(arguments).output().unwrap();
        assert!(output.status.success(), "{output:?}");
        String::from_utf8(output.stdout).unwrap()
    }

    pub fn url(&self) -> String {
        format!("amqp://127.0.0.1:{}/%2f", self.ports[0])
    }

    pub fn tls_port(&self) -> u16 {
        self.ports[3]
    }

    /// A gateway or a one-slot worker on this broker.
    pub async fn process(&self, role: &str, settings: &[(&str, &str)]) -> Process {
        let url = self.url();
        Process::start(
            role,
            &[&[("BROKER__URL", url.as_str()), ("WORKER__SLOTS", "1")], settings].concat(),
        )
        .await
    }

    pub async fn channel(&self) -> Channel {
        let connection =
            Connection::connect(&self.url(), ConnectionProperties::default()).await.unwrap();
        connection.create_channel().await.unwrap()
    }

    /// How many messages wait in a queue, not counting those that a worker holds.
    pub async fn waiting(&self, queue: &str) -> u32 {
        let passive = lapin::options::QueueDeclareOptions { passive: true, ..Default::default() };
        let declared =
            self.channel().await.queue_declare(queue.into(), passive, Default::default()).await;
        declared.unwrap().message_count()
    }
}

impl Drop for Broker {
    fn drop(&mut self) {
        self.kill();
    }
}
