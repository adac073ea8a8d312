"""Python arguments as the fields of requests."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, Literal

from doldrums._errors import Error, refusal
from doldrums.v1 import common_pb2, frontier_pb2, scenario_pb2, study_pb2

Engine = Literal["auto", "sweep", "stages", "highs", "clarabel"]
# One setting for all, or one for each key.
Settings = str | Sequence[str] | Mapping[str, str | Iterable[str]] | None


@contextmanager
def argument(field: str) -> Iterator[None]:
    """Names the argument whose value protobuf cannot take."""
    try:
        yield
    except Error:
        raise
    except (TypeError, ValueError, AttributeError) as error:
        raise refusal(field, f"is of the wrong type ({error})") from None


def choice(field: str, word: str | None, enum: Any) -> Any:
    """An enum's value by its last word. None is the first, which leaves it open."""
    numbers = {name.rsplit("_", 1)[-1].lower(): number for name, number in enum.items()[1:]}
    if word is not None and word not in numbers:
        raise refusal(field, f"must be one of {list(numbers)}, not {word!r}")
    return 0 if word is None else numbers[word]


def engine(word: Engine) -> Any:
    return choice("engine", None if word == "auto" else word, scenario_pb2.Engine)


def number(field: str, value: Any, is_required: bool = False) -> float | None:
    with argument(field):
        return None if value is None and not is_required else float(value)


def names(given: str | Iterable[str] | None) -> list[str]:
    """One name may stand for a list of one."""
    return [given] if isinstance(given, str) else list(given or [])


def settings(field: str, given: Settings) -> list[str]:
    """As the command line has them: VALUE, or KEY=VALUE for each value of each key."""
    if not isinstance(given, Mapping):
        several = given if isinstance(given, list | tuple) else [given]
        return [str(each) for each in several if each is not None]
    lists = {
        key: values if isinstance(values, list | tuple) else [values]
        for key, values in given.items()
    }
    return [f"{key}={value}" for key, values in lists.items() for value in values]


def mix(field: str, shares: Mapping[str, float]) -> common_pb2.Mix:
    with argument(field):
        return common_pb2.Mix(shares=dict(shares.items()))


def equal_mix(scenario: scenario_pb2.Scenario) -> common_pb2.Mix:
    share = 1 / len(scenario.sources)
    return common_pb2.Mix(shares={source.name: share for source in scenario.sources})


def store(
    round_trip: float | None, max_charge_mw: float | None, max_discharge_mw: float | None
) -> frontier_pb2.FrontierStore:
    """The losses of a round trip are split evenly over both directions."""
    round_trip = number("round_trip", round_trip)
    if round_trip is not None and not 0 < round_trip <= 1:
        raise refusal("round_trip", "must be above 0 and at most 1; write 80% as 0.8")
    one_way = None if round_trip is None else round_trip**0.5
    return frontier_pb2.FrontierStore(
        charge_efficiency=one_way,
        discharge_efficiency=one_way,
        max_charge_mw=number("max_charge_mw", max_charge_mw),
        max_discharge_mw=number("max_discharge_mw", max_discharge_mw),
    )


def axes(vary: Mapping[Any, Iterable[float]]) -> list[study_pb2.CostAxis]:
    """Several keys in a tuple move together."""
    found = []
    with argument("vary"):
        for keys, values in vary.items():
            with argument(f"vary[{keys!r}]"):
                found.append(study_pb2.CostAxis(keys=names(keys), values=list(values)))
    return found
