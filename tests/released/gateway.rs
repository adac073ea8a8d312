use std::time::Duration;

use doldrums_api::Limits;
use doldrums_gateway::*;
use doldrums_queue::GatewayLink;
use tokio::net::TcpListener;
use tokio_util::sync::CancellationToken;
use tonic::service::Routes;
use tonic::transport::ServerTlsConfig;

use crate::checks::{fields, implements};

implements!(Tokens: Clone, Send, Sync);

implements!(Settings: Clone, Default, Send, Sync);
fields!(Settings {
    max_calls: u32,
    max_call_time: Duration,
    limits: Limits,
    tokens: Option<Tokens>,
});

implements!(Gateway: Clone, Send, Sync);

const _: fn(&str) -> Result<Tokens, String> = Tokens::parse;
const _: fn(Settings, GatewayLink) -> Gateway = Gateway::new;
const _: fn(&Gateway) -> Routes = Gateway::routes;

fn serve(
    gateway: &Gateway,
    listener: TcpListener,
    tls: Option<ServerTlsConfig>,
    shutdown: CancellationToken,
    grace: Duration,
) -> impl Future<Output = Result<(), Box<dyn std::error::Error + Send + Sync>>> + Send {
    gateway.serve(listener, tls, shutdown, grace)
}
