from doldrums.v1 import common_pb2 as _common_pb2
from google.protobuf.internal import containers as _containers
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from typing import ClassVar as _ClassVar, Iterable as _Iterable, Mapping as _Mapping, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class ComputeFrontierRequest(_message.Message):
    __slots__ = ("profile", "mix", "store", "contour_lcoe")
    PROFILE_FIELD_NUMBER: _ClassVar[int]
    MIX_FIELD_NUMBER: _ClassVar[int]
    STORE_FIELD_NUMBER: _ClassVar[int]
    CONTOUR_LCOE_FIELD_NUMBER: _ClassVar[int]
    profile: _common_pb2.Profile
    mix: _common_pb2.Mix
    store: FrontierStore
    contour_lcoe: float
    def __init__(self, profile: _Optional[_Union[_common_pb2.Profile, _Mapping]] = ..., mix: _Optional[_Union[_common_pb2.Mix, _Mapping]] = ..., store: _Optional[_Union[FrontierStore, _Mapping]] = ..., contour_lcoe: _Optional[float] = ...) -> None: ...

class FrontierStore(_message.Message):
    __slots__ = ("charge_efficiency", "discharge_efficiency", "max_charge_mw", "max_discharge_mw")
    CHARGE_EFFICIENCY_FIELD_NUMBER: _ClassVar[int]
    DISCHARGE_EFFICIENCY_FIELD_NUMBER: _ClassVar[int]
    MAX_CHARGE_MW_FIELD_NUMBER: _ClassVar[int]
    MAX_DISCHARGE_MW_FIELD_NUMBER: _ClassVar[int]
    charge_efficiency: float
    discharge_efficiency: float
    max_charge_mw: float
    max_discharge_mw: float
    def __init__(self, charge_efficiency: _Optional[float] = ..., discharge_efficiency: _Optional[float] = ..., max_charge_mw: _Optional[float] = ..., max_discharge_mw: _Optional[float] = ...) -> None: ...

class ComputeFrontierResponse(_message.Message):
    __slots__ = ("accepted", "progress", "result", "infeasible", "summary")
    ACCEPTED_FIELD_NUMBER: _ClassVar[int]
    PROGRESS_FIELD_NUMBER: _ClassVar[int]
    RESULT_FIELD_NUMBER: _ClassVar[int]
    INFEASIBLE_FIELD_NUMBER: _ClassVar[int]
    SUMMARY_FIELD_NUMBER: _ClassVar[int]
    accepted: _common_pb2.Accepted
    progress: _common_pb2.Progress
    result: FrontierResult
    infeasible: _common_pb2.Infeasible
    summary: _common_pb2.Summary
    def __init__(self, accepted: _Optional[_Union[_common_pb2.Accepted, _Mapping]] = ..., progress: _Optional[_Union[_common_pb2.Progress, _Mapping]] = ..., result: _Optional[_Union[FrontierResult, _Mapping]] = ..., infeasible: _Optional[_Union[_common_pb2.Infeasible, _Mapping]] = ..., summary: _Optional[_Union[_common_pb2.Summary, _Mapping]] = ...) -> None: ...

class FrontierResult(_message.Message):
    __slots__ = ("vertices", "contour", "contour_lcoe", "mean_demand_mw", "solve_seconds")
    VERTICES_FIELD_NUMBER: _ClassVar[int]
    CONTOUR_FIELD_NUMBER: _ClassVar[int]
    CONTOUR_LCOE_FIELD_NUMBER: _ClassVar[int]
    MEAN_DEMAND_MW_FIELD_NUMBER: _ClassVar[int]
    SOLVE_SECONDS_FIELD_NUMBER: _ClassVar[int]
    vertices: _containers.RepeatedCompositeFieldContainer[Vertex]
    contour: _containers.RepeatedCompositeFieldContainer[CostPoint]
    contour_lcoe: float
    mean_demand_mw: float
    solve_seconds: float
    def __init__(self, vertices: _Optional[_Iterable[_Union[Vertex, _Mapping]]] = ..., contour: _Optional[_Iterable[_Union[CostPoint, _Mapping]]] = ..., contour_lcoe: _Optional[float] = ..., mean_demand_mw: _Optional[float] = ..., solve_seconds: _Optional[float] = ...) -> None: ...

class Vertex(_message.Message):
    __slots__ = ("generation_ratio", "storage_ratio", "mean_output_mw", "storage_mwh", "generation_sum", "demand_sum", "bottleneck", "source_sums")
    class SourceSumsEntry(_message.Message):
        __slots__ = ("key", "value")
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: float
        def __init__(self, key: _Optional[str] = ..., value: _Optional[float] = ...) -> None: ...
    GENERATION_RATIO_FIELD_NUMBER: _ClassVar[int]
    STORAGE_RATIO_FIELD_NUMBER: _ClassVar[int]
    MEAN_OUTPUT_MW_FIELD_NUMBER: _ClassVar[int]
    STORAGE_MWH_FIELD_NUMBER: _ClassVar[int]
    GENERATION_SUM_FIELD_NUMBER: _ClassVar[int]
    DEMAND_SUM_FIELD_NUMBER: _ClassVar[int]
    BOTTLENECK_FIELD_NUMBER: _ClassVar[int]
    SOURCE_SUMS_FIELD_NUMBER: _ClassVar[int]
    generation_ratio: float
    storage_ratio: float
    mean_output_mw: float
    storage_mwh: float
    generation_sum: float
    demand_sum: float
    bottleneck: _common_pb2.Period
    source_sums: _containers.ScalarMap[str, float]
    def __init__(self, generation_ratio: _Optional[float] = ..., storage_ratio: _Optional[float] = ..., mean_output_mw: _Optional[float] = ..., storage_mwh: _Optional[float] = ..., generation_sum: _Optional[float] = ..., demand_sum: _Optional[float] = ..., bottleneck: _Optional[_Union[_common_pb2.Period, _Mapping]] = ..., source_sums: _Optional[_Mapping[str, float]] = ...) -> None: ...

class CostPoint(_message.Message):
    __slots__ = ("generation_cost", "storage_cost")
    GENERATION_COST_FIELD_NUMBER: _ClassVar[int]
    STORAGE_COST_FIELD_NUMBER: _ClassVar[int]
    generation_cost: float
    storage_cost: float
    def __init__(self, generation_cost: _Optional[float] = ..., storage_cost: _Optional[float] = ...) -> None: ...
