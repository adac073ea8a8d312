"""What the service makes of files and results that the package would never send."""

import gzip
import random

import grpc
import pytest
from google.protobuf.message import Message
from support import SCENARIO, Server, weeks

import doldrums
from doldrums.v1 import files_pb2, files_pb2_grpc

ODD_VALUES = {
    int: [-1, 0, 3, 2**31 - 1, -(2**31)],
    float: [0.0, -1.0, 1e300, float("nan"), float("inf")],
    str: ["", "\x00</script>"],
}


@pytest.fixture(scope="module")
def server():
    with Server({}) as server:
        yield server


@pytest.fixture(scope="module")
def stub(server):
    with grpc.insecure_channel(server.address, [("grpc.enable_http_proxy", 0)]) as channel:
        yield files_pb2_grpc.FileServiceStub(channel)


def refusal(responses):
    [found] = [response.refusal for response in responses if response.HasField("refusal")]
    return found.faults[0].message


def test_a_name_is_never_a_path(stub, example):
    request = files_pb2.ReadProfileRequest(files=[{"name": str(example / "synthetic.csv")}])
    assert "synthetic.csv: " in refusal(stub.ReadProfile(request))


def test_small_archives_cannot_unpack_to_more_than_one_file_may_hold(stub):
    header = ",".join(["demand", *(f"c{column}" for column in range(999))]) + "\n"
    packed = gzip.compress((header + ("1," * 999 + "1\n") * 16_000).encode(), compresslevel=1)
    files = [{"name": f"{index}.csv.gz", "content": packed} for index in range(20)]
    message = refusal(stub.ReadProfile(files_pb2.ReadProfileRequest(files=files)))
    assert message.startswith("with 1.csv.gz, the files are too large together")


def test_a_scenario_with_thousands_of_faults_or_a_profile_in_its_place_is_refused(stub, example):
    many = "".join(f"key{index} = 1\n" for index in range(15_000)).encode()
    profile = (example / "synthetic.csv").read_bytes()
    for content, words in [(many, 'line 1: unknown key "key0"'), (profile, "is it a profile?")]:
        request = files_pb2.ReadScenarioRequest(file={"name": "plan.toml", "content": content})
        assert words in refusal(stub.ReadScenario(request))


def spoil(message, chance):
    """Sets one field, at any depth, to an odd value, or clears it."""
    field, value = chance.choice(message.ListFields())
    inner = value
    if not isinstance(value, Message) and hasattr(value, "add"):
        inner = chance.choice(value)
    if isinstance(inner, Message) and inner.ListFields() and chance.random() < 0.9:
        spoil(inner, chance)
    elif type(value) in ODD_VALUES:
        setattr(message, field.name, chance.choice(ODD_VALUES[type(value)]))
    else:
        message.ClearField(field.name)


def test_no_result_that_is_sent_back_crashes_the_report(server, stub):
    client, profiles = doldrums.Client(server.address), [weeks(1, seed) for seed in (1, 2)]
    sizing = client.size(profiles, SCENARIO)
    results = [
        sizing,
        client.evaluate(profiles[0], sizing.design["total"] / 2, SCENARIO),
        client.frontier(profiles[0]),
        client.study(
            profiles, SCENARIO, vary={"wind.capacity_cost": [9, 99], "solar.capacity_cost": [9, 99]}
        ),
        client.study(profiles, frontier=True, mixes=[{"wind": 1}, {"solar": 1}]),
    ]
    requests, outcomes = [result._report_request() for result in results], set()
    for seed in range(200):
        chance, request = random.Random(seed), files_pb2.RenderReportRequest()
        request.CopyFrom(requests[seed % len(requests)])
        spoil(request, chance)
        try:
            assert any(response.html for response in stub.RenderReport(request))
            outcomes.add(grpc.StatusCode.OK)
        except grpc.RpcError as failure:
            assert failure.code() == grpc.StatusCode.INVALID_ARGUMENT, (seed, failure.details())
            outcomes.add(failure.code())
    assert len(outcomes) == 2
