use std::fmt::Debug;

use doldrums_proto::v1::doldrums_service_client::DoldrumsServiceClient;
use doldrums_proto::v1::doldrums_service_server::{
    DoldrumsService, DoldrumsServiceServer, SERVICE_NAME,
};
use doldrums_proto::*;
use prost::Name;
use tonic::transport::Channel;

use crate::checks::{fields, implements};

implements!(Unreadable: Debug, Clone, PartialEq, Eq, std::error::Error, Send, Sync);
fields!(Unreadable { path: String, reason: String });

const _: &[u8] = FILE_DESCRIPTOR_SET;
const _: i32 = JOB_VERSION;

fn of_any_message<M: Name>() {
    let _: fn() -> Option<prost_reflect::MessageDescriptor> = descriptor::<M>;
    let _: fn(&M) -> serde_json::Result<serde_json::Value> = to_json::<M>;
}

fn of_any_message_with_a_default<M: Name + Default>() {
    let _: fn(&str) -> serde_json::Result<M> = from_json::<M>;
    let _: fn(&[u8]) -> Result<M, Unreadable> = decode_strictly::<M>;
}

// What the build script decides: modules, message names, maps, the client and the server.
implements!(v1::Scenario: Name, Debug, Clone, Default, PartialEq);
implements!(jobs::Job: Name, Debug, Clone, Default, PartialEq);
const _: fn(v1::Mix) -> std::collections::BTreeMap<String, f64> = |mix| mix.shares;
const _: fn(Channel) -> DoldrumsServiceClient<Channel> = DoldrumsServiceClient::new;
const _: &str = SERVICE_NAME;

fn server<Service: DoldrumsService>(service: Service) -> DoldrumsServiceServer<Service> {
    DoldrumsServiceServer::new(service)
}

fn job(name: String) -> jobs::Job {
    let profile = v1::Profile { name, ..Default::default() };
    let request = v1::SizeSystemRequest { profiles: vec![profile], ..Default::default() };
    jobs::Job { task: Some(jobs::job::Task::Sizing(request)), ..Default::default() }
}
