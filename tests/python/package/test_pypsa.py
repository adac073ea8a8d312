"""`from_pypsa` keeps PyPSA's own optimum, or says by name what it cannot carry over."""

import os

import numpy as np
import pandas as pd
import pypsa
import pytest
from support import weeks

import doldrums

pytestmark = pytest.mark.filterwarnings("ignore::FutureWarning", "ignore::DeprecationWarning")
SEEDS = range(*map(int, os.environ.get("DOLDRUMS_TEST_SEEDS", "0..16").split("..")))
STEPS = 48


def random_network(seed):
    random = np.random.default_rng(seed)
    between, sometimes = random.uniform, lambda odds=0.4: random.random() < odds
    weather = weeks(1, seed).iloc[: 3 * STEPS : 3]
    network = pypsa.Network()
    network.set_snapshots(weather.index if sometimes(0.8) else range(STEPS))
    weather.index = network.snapshots
    is_uneven = sometimes(0.2)
    hours = (
        random.integers(1, 5, STEPS) if is_uneven else random.choice([1, 3, 3, 8760 / STEPS / 7])
    )
    for column in network.snapshot_weightings:
        scale = between(0.5, 60) if column != "stores" and sometimes() else 1
        network.snapshot_weightings[column] = hours * scale * 1.0
    years = network.snapshot_weightings["objective"].sum() / 8760
    demand_mwh = 130 * network.snapshot_weightings["generators"].sum()

    def size(nominal, yearly_cost, typical):
        standing = typical * between(0.05, 0.5)
        cost = {"capital_cost": yearly_cost * years * between(0.3, 2)}
        if sometimes(0.25):
            return {nominal: standing, **cost}
        if sometimes(0.15):
            cost = {"overnight_cost": 12 * yearly_cost, "discount_rate": 0.05, "lifetime": 20}
            cost["fom_cost"] = 0.1 * yearly_cost * years
        keys = {f"{nominal}_extendable": True, **cost}
        if sometimes():
            keys |= {
                nominal: standing * sometimes(),
                f"{nominal}_min": standing * random.integers(1, 3),
            }
        return keys | ({f"{nominal}_max": typical * between(1, 2)} if sometimes() else {})

    def maybe(**keys):
        return {key: value for key, value in keys.items() if sometimes()}

    def leak():
        return {} if is_uneven else maybe(standing_loss=between(0, 0.01))

    network.add("Bus", "grid")
    network.add("Carrier", ["gas", "coal"], co2_emissions=[0.2, 0.34])
    network.add("Load", "homes", bus="grid", p_set=weather["demand"])
    network.add("Load", "works", bus="grid", p_set=25.0)
    network.add("Load", "closed", bus="grid", p_set=1e4, active=False)
    add = lambda kind, name, *parts, **keys: network.add(  # noqa: E731
        kind, name, **{key: value for part in parts for key, value in part.items()}, **keys
    )
    for name, cost in [("solar", 5e4), ("wind", 1e5)]:
        running = maybe(marginal_cost=between(0, 5))
        add(
            "Generator", name, size("p_nom", cost, 300), running, bus="grid", p_max_pu=weather[name]
        )
    for name in ("gas", "coal", "biomass"):
        if sometimes(0.6):
            keys = maybe(e_sum_max=between(0, 0.2) * demand_mwh, p_max_pu=0.9, efficiency=0.45)
            keys["marginal_cost"] = between(30, 200)
            add("Generator", name, size("p_nom", 6e4, 80), keys, bus="grid", carrier=name)
    if sometimes(0.5):
        network.optimize.add_load_shedding(marginal_cost=between(0.2, 3))
    elif sometimes(0.7):
        keys = maybe(e_sum_max=0.05 * demand_mwh) | {"p_nom": random.choice([30, 1e4])}
        add("Generator", "shedding", keys, bus="grid", marginal_cost=between(200, 3000))

    unit = {"bus": "grid", "cyclic_state_of_charge": True}
    if sometimes(0.7):
        keys = maybe(efficiency_store=0.9, efficiency_dispatch=0.85, marginal_cost=between(0, 9))
        keys |= maybe(inflow=pd.Series(between(0, 20, STEPS), network.snapshots))
        add(
            "StorageUnit",
            "wind",
            unit,
            size("p_nom", 4e4, 100),
            keys,
            leak(),
            max_hours=between(2, 12),
        )
    if sometimes():
        pumps = [{"p_min_pu": 0}, {"efficiency_store": 0}, {"p_min_pu": -0.4, "p_max_pu": 0.8}]
        inflow = pd.Series(between(0, 60, STEPS), network.snapshots)
        add("StorageUnit", "dam", unit, pumps[seed % 3], p_nom=40, max_hours=20, inflow=inflow)
    for name in ("hydrogen", "flow"):
        if sometimes(0.5):
            network.add("Bus", name)
            keys = maybe(e_min_pu=between(0, 0.3))
            add("Store", name, size("e_nom", 2e3, 4000), keys, leak(), bus=name, e_cyclic=True)
            for ends in [("grid", name), (name, "grid")]:
                keys = maybe(marginal_cost=between(0, 9)) | {"efficiency": between(0.5, 1)}
                add(
                    "Link",
                    " to ".join(ends),
                    size("p_nom", 2e4, 150),
                    keys,
                    bus0=ends[0],
                    bus1=ends[1],
                )
    if sometimes(0.1):
        add("Store", "ideal", size("e_nom", 2e4, 400), bus="grid", e_cyclic=True)
    if sometimes(0.6):
        network.add("GlobalConstraint", "co2", sense="<=", constant=between(0, 0.08) * demand_mwh)
    return network


@pytest.mark.filterwarnings("ignore:.*what is available:doldrums.InputWarning")
@pytest.mark.parametrize("seed", SEEDS)
def test_the_optimum_is_pypsas_own(seed):
    network = random_network(seed)
    problem = doldrums.from_pypsa(network)
    _, ending = network.optimize(include_objective_constant=True, log_to_console=False)
    if ending == "infeasible":
        with pytest.raises(doldrums.InfeasibleError):
            doldrums.size(*problem)
        return
    years = network.snapshot_weightings["objective"].sum() / 8760
    assert doldrums.size(*problem).yearly_cost * years == pytest.approx(network.objective, rel=1e-6)


def small_network():
    weather, network = weeks(1, zone=None), pypsa.Network()
    network.set_snapshots(weather.index)
    network.add("Bus", ["grid", "tank"])
    network.add("Load", "town", bus="grid", p_set=weather["demand"])
    extendable = {"p_nom_extendable": True, "capital_cost": 900}
    network.add("Generator", "wind", bus="grid", p_max_pu=weather["wind"], **extendable)
    network.add("Generator", "gas", bus="grid", p_nom=30, marginal_cost=90)
    unit = {"cyclic_state_of_charge": True, "max_hours": 4}
    network.add("StorageUnit", "battery", bus="grid", **unit, **extendable)
    network.add(
        "Store", "hydrogen", bus="tank", e_cyclic=True, e_nom_extendable=True, capital_cost=5
    )
    network.add("Link", "in", bus0="grid", bus1="tank", efficiency=0.7, **extendable)
    network.add("Link", "out", bus0="tank", bus1="grid", efficiency=0.5, **extendable)
    return network


def test_sizes_times_and_shedding_keep_their_meaning():
    network = small_network()
    network.optimize.add_load_shedding(buses=pd.Index(["grid"]), marginal_cost=0.3)
    profile, scenario = doldrums.from_pypsa(network)
    assert scenario["reliability"] == {"unserved_cost": pytest.approx(0.3)}
    result = doldrums.size(profile, scenario)
    network.optimize(include_objective_constant=True, log_to_console=False)
    assert result.dispatch.index.equals(network.snapshots)
    found = result.design["total"]
    assert found["wind.capacity_mw"] == pytest.approx(
        network.generators.p_nom_opt["wind"], rel=1e-4
    )
    assert found["hydrogen.discharge_power_mw"] == pytest.approx(
        network.links.p_nom_opt["out"], rel=1e-4
    )


def test_series_go_by_their_labels_and_names_by_whole_words():
    network = small_network()
    expected, _ = doldrums.from_pypsa(network)
    network.generators_t.p_max_pu = network.generators_t.p_max_pu.sort_values("wind")
    network.add("Generator", "Vollast watershed", bus="grid", p_nom=1e4, ramp_limit_up=1)
    profile, scenario = doldrums.from_pypsa(network)
    assert profile.equals(expected) and len(scenario["backup"]) == 2


def test_plant_that_may_be_retired_changes_the_cost_by_a_constant_and_says_so():
    network = small_network()
    network.generators.loc["wind", "p_nom"] = 5000
    with pytest.warns(doldrums.InputWarning, match="Generator 'wind'.*retired"):
        result = doldrums.size(*doldrums.from_pypsa(network))
    network.optimize(include_objective_constant=True, log_to_console=False)
    assert result.yearly_cost * 168 / 8760 == pytest.approx(
        network.objective + 5000 * 900, rel=1e-6
    )


@pytest.mark.parametrize(
    ("kind", "name", "attribute", "value"),
    [
        ("Generator", "gas", "committable", True),
        ("Generator", "gas", "ramp_limit_up", 0.1),
        ("Generator", "gas", "p_min_pu", 0.2),
        ("Generator", "gas", "marginal_cost", np.arange(168.0)),
        ("Generator", "gas", "marginal_cost", -1),
        ("Generator", "gas", "marginal_cost_quadratic", 1),
        ("Generator", "gas", "e_sum_min", 10),
        ("Generator", "gas", "p_set", np.arange(168.0)),
        ("Generator", "gas", "bus", "tank"),
        ("Generator", "wind", "p_nom_mod", 3),
        ("Generator", "wind", "e_sum_max", 3),
        ("Generator", "wind", "p_max_pu", np.full(168, np.nan)),
        ("StorageUnit", "battery", "cyclic_state_of_charge", False),
        ("StorageUnit", "battery", "p_min_pu", -0.5),
        ("StorageUnit", "battery", "marginal_cost_storage", 1),
        ("StorageUnit", "battery", "state_of_charge_set", np.arange(168.0)),
        ("Store", "hydrogen", "e_cyclic", False),
        ("Store", "hydrogen", "e_max_pu", 0.9),
        ("Store", "hydrogen", "marginal_cost", 1),
        ("Link", "in", "p_min_pu", -1),
        ("Link", "in", "efficiency", 3),
        ("Link", "in", "delay", 2),
    ],
)
def test_an_attribute_that_cannot_be_carried_over_is_refused_by_name(kind, name, attribute, value):
    network = small_network()
    if isinstance(value, np.ndarray):
        network.components[kind].dynamic[attribute][name] = value
    else:
        network.components[kind].static.loc[name, attribute] = value
    with pytest.raises(doldrums.InputError) as raised:
        doldrums.from_pypsa(network)
    assert [field for field, _ in raised.value.faults] == [f"{kind} {name!r}: {attribute}"]


@pytest.mark.parametrize(
    ("change", "field"),
    [
        (lambda n: n.add("Line", "tie", bus0="grid", bus1="tank", x=1), "Line 'tie'"),
        (lambda n: n.add("Load", "steel", bus="tank", p_set=1), "Load"),
        (lambda n: n.add("Link", "more", bus0="grid", bus1="tank"), "Store 'hydrogen': bus"),
        (lambda n: n.add("Store", "cave", bus="tank", e_cyclic=True), "Store 'cave': bus"),
        (lambda n: n.links.insert(0, "bus2", ["", "grid"]), "Link 'out': bus2"),
        (
            lambda n: setattr(n.loads_t, "p_set", n.loads_t.p_set.shift(freq="h")),
            "Load 'town': p_set",
        ),
        (
            lambda n: n.add("GlobalConstraint", "x", sense="<=", carrier_attribute="co"),
            "GlobalConstraint: carrier_attribute",
        ),
        (lambda n: n.remove("Store", "hydrogen"), "Link 'in'"),
        (
            lambda n: n.add("Link", "in", bus0="grid", bus1="tank", bus2="grid", overwrite=True),
            "Link 'in': bus2",
        ),
        (
            lambda n: n.add(
                "Generator", "oil", bus="grid", p_nom=9, marginal_cost={0: 1, 0.5: 2, 1: 3}
            ),
            "Generator 'oil': marginal_cost",
        ),
        (lambda n: n.add("GlobalConstraint", "co2", constant=1), "GlobalConstraint 'co2': sense"),
        (
            lambda n: n.add("GlobalConstraint", "x", type="operational_limit", sense="<="),
            "GlobalConstraint 'x': type",
        ),
        (
            lambda n: n.snapshot_weightings.update({"objective": {n.snapshots[3]: 2.0}}),
            "snapshot_weightings.objective",
        ),
        (lambda n: n.set_investment_periods([2030, 2040]), "investment_periods"),
        (lambda n: n.set_scenarios(["wet", "dry"]), "scenarios"),
    ],
)
def test_a_structure_that_cannot_be_carried_over_is_refused_by_name(change, field):
    network = small_network()
    change(network)
    with pytest.raises(doldrums.InputError) as raised:
        doldrums.from_pypsa(network)
    assert raised.value.field == field
