//! TLS, tokens and secrets, each with a refusal beside the success.

use std::process::Output;

use doldrums_tests::{Broker, Process, certificates, doldrums, eventually};
use tempfile::TempDir;

use crate::turn::alone;

const TOKEN: &str = "a-token-that-must-stay-secret";
const PASSWORD: &str = "a-password-that-must-stay-secret";

/// Two authorities, `ours` and `theirs`, a certificate from each, tokens and an example.
struct Files(TempDir);

impl Files {
    fn new() -> Self {
        let files = Self(TempDir::new().unwrap());
        for name in ["ours", "theirs"] {
            let [authority, certificate, key] = certificates(name);
            files.write(&format!("{name}-ca.pem"), &authority);
            files.write(&format!("{name}.pem"), &certificate);
            files.write(&format!("{name}.key"), &key);
        }
        files.write("tokens", &format!("\u{feff}# planners\r\n{TOKEN}\r\n"));
        files.write("wrong-token", &format!("{TOKEN}-not"));
        assert!(files.run("example .").status.success());
        files
    }

    fn path(&self, name: &str) -> String {
        self.0.path().join(name).display().to_string()
    }

    fn write(&self, name: &str, content: &str) {
        std::fs::write(self.path(name), content).unwrap();
    }

    fn run(&self, arguments: &str) -> Output {
        doldrums().args(arguments.split_whitespace()).current_dir(&self.0).output().unwrap()
    }

    /// What the command line says when it sizes the example on a server.
    fn size(&self, server: &Process, scheme: &str, options: &str) -> Result<(), String> {
        let output = self
            .run(&format!("size synthetic.csv --server {scheme}://{} {options}", server.address()));
        match output.status.code() {
            Some(0) if output.stdout.starts_with(b"The cheapest system costs") => Ok(()),
            Some(1) => Err(String::from_utf8(output.stderr).unwrap()),
            _ => panic!("{output:?}"),
        }
    }
}

#[tokio::test]
async fn a_token_is_needed_where_tokens_are_set() {
    let (_turn, files) = (alone().await, Files::new());
    let server = Process::start(
        "serve",
        &[("GATEWAY__TOKENS_FILE", &files.path("tokens")), ("LOG__FILTER", "trace")],
    )
    .await;
    assert_eq!(files.size(&server, "http", "--token-file tokens"), Ok(()));
    for options in ["", "--token-file wrong-token"] {
        let error = files.size(&server, "http", options).unwrap_err();
        assert!(error.contains("valid token") && !error.contains(TOKEN), "{error}");
    }
    assert_eq!(server.metric("doldrums_calls_total Unauthenticated"), 2.0);
    assert!(!(server.log() + &server.get("/metrics").1).contains(TOKEN));
}

#[tokio::test]
async fn tls_is_checked_by_the_client_and_on_request_by_the_server() {
    let (_turn, files) = (alone().await, Files::new());
    let (certificate, key, authority) =
        (files.path("ours.pem"), files.path("ours.key"), files.path("ours-ca.pem"));
    let tls = [
        ("GATEWAY__CERT_FILE", certificate.as_str()),
        ("GATEWAY__KEY_FILE", &key),
        ("GATEWAY__CLIENT_CA_FILE", &authority),
    ];

    let server = Process::start("serve", &tls[..2]).await;
    assert_eq!(files.size(&server, "https", "--ca-file ours-ca.pem"), Ok(()));
    assert!(
        files
            .size(&server, "https", "--ca-file theirs-ca.pem")
            .unwrap_err()
            .contains("certificate")
    );
    assert!(files.size(&server, "http", "").unwrap_err().contains("https"));

    let server = Process::start("serve", &tls).await;
    assert_eq!(
        files.size(
            &server,
            "https",
            "--ca-file ours-ca.pem --cert-file ours.pem --key-file ours.key"
        ),
        Ok(())
    );
    assert!(
        files
            .size(
                &server,
                "https",
                "--ca-file ours-ca.pem --cert-file theirs.pem --key-file theirs.key"
            )
            .is_err()
    );
    assert!(files.size(&server, "https", "--ca-file ours-ca.pem").is_err());
    assert_eq!(server.metric("doldrums_calls_total"), 1.0);
}

#[tokio::test]
async fn amqps_checks_both_sides_and_the_password_stays_out_of_the_logs() {
    let (_turn, files) = (alone().await, Files::new());
    let [certificate, key, ours, theirs] =
        ["ours.pem", "ours.key", "ours-ca.pem", "theirs-ca.pem"].map(|name| files.path(name));
    let mut broker = Broker::plain();
    let port = broker.node.tls_port();
    broker.node.settings = format!(
        "listeners.ssl.default = 127.0.0.1:{port}\ndefault_user = doldrums\ndefault_pass = {PASSWORD}\n\
         ssl_options.cacertfile = {ours}\nssl_options.certfile = {certificate}\nssl_options.keyfile = {key}\n\
         ssl_options.verify = verify_peer\nssl_options.fail_if_no_peer_cert = true\n"
    );
    broker.start().await;
    let start = async |role: &str, password: &str, authority: &str, has_identity: bool| {
        let url = format!("amqps://doldrums:{password}@127.0.0.1:{port}/%2f");
        let settings = [
            ("BROKER__URL", url.as_str()),
            ("LOG__FILTER", "trace"),
            ("BROKER__CA_FILE", authority),
            ("BROKER__CERT_FILE", &certificate),
            ("BROKER__KEY_FILE", &key),
        ];
        Process::start(role, &settings[..if has_identity { 5 } else { 3 }]).await
    };
    let (gateway, worker) = (
        start("gateway", PASSWORD, &ours, true).await.ready().await,
        start("worker", PASSWORD, &ours, true).await,
    );
    assert_eq!(files.size(&gateway, "http", ""), Ok(()));

    let refused = [
        start("worker", PASSWORD, &theirs, true).await,
        start("worker", PASSWORD, &ours, false).await,
        start("worker", &format!("{PASSWORD}-not"), &ours, true).await,
    ];
    for process in &refused {
        eventually("it is refused", async || {
            !process.events("no connection to the broker; trying again").is_empty()
        })
        .await;
        assert!(!process.is_ready() && process.events("connected to the broker").is_empty());
    }
    for process in refused.iter().chain([&gateway, &worker]) {
        assert!(!(process.log() + &process.get("/metrics").1).contains(PASSWORD));
    }
}

#[tokio::test]
async fn https_to_a_plain_server_names_the_cure() {
    let (_turn, files) = (alone().await, Files::new());
    let service = Process::start("serve", &[]).await;
    let error = files.size(&service, "https", "--ca-file ours-ca.pem").unwrap_err();
    assert!(error.contains(&format!("--server http://{}", service.address())), "{error}");
}

#[tokio::test]
async fn bad_settings_stop_the_start_and_give_no_secret_away() {
    let (_turn, files) = (alone().await, Files::new());
    let url = format!("amqp://user:{PASSWORD}@127.0.0.1");
    let cases = [
        ("[gateway]\nlisten = '0.0.0.0:0'".to_owned(), "allow_unauthenticated"),
        ("[gateway]\nlisen = '127.0.0.1:0'".to_owned(), "lisen"),
        ("[gateway]\ncert_file = 'ours.pem'\nkey_file = 'theirs.key'".to_owned(), "match"),
        ("[worker]\nslots = 0".to_owned(), "worker.slots"),
        (format!("[broker]\nurl = '{url}"), "line 2"),
        (format!("broker = '{url}'"), "broker"),
        (format!("[broker]\nurl = '{url}:port'"), "broker.url"),
        (format!("[broker]\nurl = '{url}'\nca_file = 'ours-ca.pem'"), "amqps"),
    ];
    for (settings, named) in cases {
        // As Notepad saves it.
        let units = "\u{feff}"
            .encode_utf16()
            .chain(settings.replace('\n', "\r\n").encode_utf16().collect::<Vec<_>>());
        std::fs::write(
            files.path("settings.toml"),
            units.flat_map(u16::to_le_bytes).collect::<Vec<u8>>(),
        )
        .unwrap();
        let output = files.run("gateway --config settings.toml");
        let error = String::from_utf8(output.stderr).unwrap();
        assert!(
            output.status.code() == Some(1) && error.contains(named) && !error.contains(PASSWORD),
            "{settings}: {error}"
        );
    }
}
