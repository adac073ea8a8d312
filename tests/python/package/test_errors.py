"""Bad input gets an exception that names the field and the cure."""

import pickle

import numpy as np
import pandas as pd
import pytest
import tomli_w
from support import BATTERY, SCENARIO, SOURCES, weeks

import doldrums


def refused(function, *arguments, **settings):
    with pytest.raises(doldrums.InputError) as raised:
        function(*arguments, **settings)
    return raised.value


def changed(column, position, value):
    profile = weeks().astype({column: type(value) if isinstance(value, float) else object})
    profile.iloc[position, profile.columns.get_loc(column)] = value
    return profile


@pytest.mark.parametrize(
    ("profile", "field", "words"),
    [
        (changed("wind", 30, np.nan), "profile['wind']", "position 30 (2031-03-25 06:00:00)"),
        (changed("demand", 0, np.inf), "profile['demand']", "inf at position 0"),
        (changed("solar", 7, "n/e"), "profile['solar']", "n/e at position 7"),
        (changed("solar", 7, None).convert_dtypes(), "profile['solar']", "position 7"),
        (changed("wind", 5, -0.1), "profiles[0].sources[1].values[5]", "profile['wind']: [5]"),
        (weeks().drop(weeks().index[1]), "profile.index", "position 1, where 2031-03-24 02:00"),
        (weeks().iloc[[0, 1, 2, 2, 3, 4]], "profile.index", "position 3"),
        (weeks().iloc[::-1], "profile.index", "sort the rows"),
        (weeks(zone="Europe/Berlin").tz_localize(None), "profile.index", "tz_localize"),
        (weeks().drop(weeks().index[24:48]), "profile.index", "position 24"),
        (weeks().set_axis(weeks().index.where(np.arange(336) != 9)), "profile.index", "position 9"),
        (weeks().reset_index(drop=True), "profile.index", "to_timedelta"),
        (weeks().iloc[:1], "profile.index", "two rows"),
        (weeks().rename(columns={"demand": "load"}), "profile['demand']", "'load'"),
        (pd.concat([weeks(), weeks()["wind"]], axis=1), "profile['wind']", "several columns"),
        ({"a": weeks(), "b": changed("wind", 2, np.nan)}, "profile['b']['wind']", "position 2"),
        (weeks()["demand"], "profile", "Series"),
    ],
)
def test_a_bad_profile_is_refused_by_position(profile, field, words):
    error = refused(doldrums.size, profile, SCENARIO)
    assert error.field == field and words in str(error)


@pytest.mark.parametrize(
    ("keys", "field", "words"),
    [
        ({"enrgy_cost": 1}, "enrgy_cost", "did you mean energy_cost?"),
        ({"charge_efficiency": 90}, "charge_efficiency", "90"),
        ({"energy_cost": "cheap"}, "energy_cost", "must be a number"),
        ({"energy_cost": {"capital_cost": 1, "life_years": 9}}, "energy_cost", "discount_rate"),
    ],
)
def test_a_bad_scenario_names_its_field_and_in_a_file_its_line(keys, field, words, tmp_path):
    scenario = {"source": SOURCES, "storage": [BATTERY | keys]}
    error = refused(doldrums.size, weeks(), scenario)
    assert error.field == f"scenario.storages[0].{field}"
    assert words in str(error) and error.field in str(error) and "line" not in str(error)

    text = tomli_w.dumps(scenario)
    (tmp_path / "plan.toml").write_text(text)
    line = next(n for n, line in enumerate(text.splitlines(), 1) if field in line)
    in_file = refused(lambda: list(doldrums.study(weeks(), tmp_path / "plan.toml")))
    assert in_file.field == error.field and f"plan.toml: line {line}: " in str(in_file)


def test_numpy_numbers_and_none_are_fine_in_a_scenario_but_a_series_is_not():
    battery = BATTERY | {"energy_cost": np.int64(11), "max_energy_mwh": None}
    found = doldrums.size(weeks(), {"source": tuple(SOURCES), "storage": [battery]})
    assert found.total_lcoe == doldrums.size(weeks(), SCENARIO).total_lcoe
    error = refused(doldrums.size, weeks(), SCENARIO | {"grid": {"import_price": weeks()["wind"]}})
    assert error.field == "scenario.grid.import_price"


@pytest.mark.parametrize(
    ("call", "start"),
    [
        (lambda: doldrums.size(weeks(), SCENARIO, engine="gurobi"), "engine: must be one of"),
        (lambda: doldrums.ranges(weeks(), SCENARIO, slack=5), "slack: "),
        (lambda: doldrums.break_even(weeks(), SCENARIO, cost="x", target=1), "cost: "),
        (lambda: doldrums.frontier(weeks(), round_trip=80), "round_trip: "),
        (lambda: doldrums.frontier(weeks(), {"wind": "all"}), "mix: "),
        (lambda: doldrums.study(weeks(), SCENARIO, vary={"battery.energy_cost": 5}), "vary["),
        (lambda: doldrums.study(weeks(), SCENARIO, vary={"batery.energy_cost": [5]}).table, "vary"),
        (lambda: doldrums.study(weeks(), SCENARIO, frontier=True), "frontier: "),
        (lambda: doldrums.evaluate(weeks(), {"batery.energy_mwh": 1}, SCENARIO), "design["),
        (lambda: doldrums.levelize(capital_cost=1, life_years=0, discount_rate=0), "life_years"),
        (lambda: doldrums.read(__file__, date_order="dym"), "date_order: "),
        (lambda: doldrums.Client("ftp://127.0.0.1:1").size(weeks()), "address: "),
        (lambda: doldrums.Client(token="secret"), "address: "),
    ],
)
def test_a_bad_argument_is_named(call, start):
    assert str(refused(call)).startswith(start)


def test_an_infeasible_plan_has_its_period_and_its_limits():
    profile = weeks(zone="Asia/Tokyo")
    scenario = {"source": SOURCES[:1], "storage": [BATTERY | {"max_energy_mwh": 10}]}
    with pytest.raises(doldrums.InfeasibleError) as raised:
        doldrums.size(profile, scenario)
    error = pickle.loads(pickle.dumps(raised.value))
    assert error.limits == ["battery.max_energy_mwh"] and str(error.period["start"]) in str(error)
    steps = (error.period["first_step"] + np.arange(error.period["step_count"])) % len(profile)
    assert profile.index[steps[0]] == error.period["start"]
    assert profile["solar"].iloc[steps].max() < 1e-9 and profile["demand"].iloc[steps].sum() > 10
