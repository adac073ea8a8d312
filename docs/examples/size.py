"""Sizes the paper's base case: python size.py PROFILE.csv [HOST:PORT]."""

import csv
import sys

import grpc

from doldrums.v1 import common_pb2, scenario_pb2, service_pb2_grpc, sizing_pb2


def read_profile(path: str) -> common_pb2.Profile:
    """Reads an hourly CSV file with the columns demand, solar and wind."""
    with open(path, newline="") as file:
        rows = list(csv.DictReader(file))
    profile = common_pb2.Profile(step_hours=1, demand_mw=[float(row["demand"]) for row in rows])
    for name in ("solar", "wind"):
        profile.sources.add(name=name, values=[float(row[name]) for row in rows])
    return profile


def paper_scenario() -> scenario_pb2.Scenario:
    scenario = scenario_pb2.Scenario()
    for name in ("solar", "wind"):
        scenario.sources.add(name=name, lcoe=4.7, share=0.5)
    scenario.storages.add(
        name="battery",
        energy_cost=500,
        power_cost=10_000,
        charge_efficiency=0.8**0.5,
        discharge_efficiency=0.8**0.5,
        discharge_rated_at=scenario_pb2.RATED_AT_STORE,
        charges_from_generation_only=True,
    )
    scenario.storages.add(
        name="hydrogen",
        energy_cost=10,
        charge_power_cost=10_000,
        discharge_power_cost=15_000,
        charge_efficiency=0.8,
        discharge_efficiency=0.5,
        discharge_rated_at=scenario_pb2.RATED_AT_STORE,
    )
    return scenario


def main(path: str, address: str = "127.0.0.1:50051") -> None:
    request = sizing_pb2.SizeSystemRequest(profiles=[read_profile(path)], scenario=paper_scenario())
    with grpc.insecure_channel(address) as channel:
        for response in service_pb2_grpc.DoldrumsServiceStub(channel).SizeSystem(request):
            if response.HasField("result"):
                print(f"{response.result.total_lcoe:.6f}")
            elif response.HasField("infeasible"):
                sys.exit(response.infeasible.reason)


if __name__ == "__main__":
    main(*sys.argv[1:])
