"""A failed call as an exception, with each fault traced to its place in the user's input."""

import re
from collections.abc import Mapping
from typing import Any

import grpc
from google.rpc import error_details_pb2, status_pb2

from doldrums._errors import Error, InputError, ServerError

# Where each field of a request came from, as in "plan.toml: line 7: lcoe", by the field's path.
Places = Mapping[str, str]

_CURES = {
    grpc.StatusCode.UNAUTHENTICATED: "the server needs a valid token; give Client(token=...)",
    grpc.StatusCode.UNIMPLEMENTED: "the server is older than this package; upgrade it",
}


def exception_for(failure: grpc.RpcError, url: str, places: Places) -> Error:
    code, details = failure.code(), failure.details() or ""
    if code == grpc.StatusCode.INVALID_ARGUMENT:
        faults = _faults(failure) or [("", details)]
        return InputError("\n".join(_describe(*fault, places) for fault in faults), faults)
    if code == grpc.StatusCode.UNAVAILABLE:
        details += "; check the address, http or https, and any certificates"
    return ServerError(f"{url}: {_CURES.get(code, details)} [{code.name}]", code.name)


def _faults(failure: Any) -> list[tuple[str, str]]:
    status, request = status_pb2.Status(), error_details_pb2.BadRequest()
    for key, value in failure.trailing_metadata() or ():
        if key == "grpc-status-details-bin":
            status.ParseFromString(value)
    for detail in status.details:
        detail.Unpack(request)
    # A study keeps its scenario one level down.
    return [
        (fault.field.removeprefix("sizing."), fault.description)
        for fault in request.field_violations
    ]


def _describe(field: str, message: str, places: Places) -> str:
    """Tells a fault from the nearest enclosing place that is known."""
    ends = [mark.start() for mark in re.finditer(r"[.\[]|$", field)]
    for end in reversed(ends):
        if field[:end] in places:
            parts = [places[field[:end]], field[end:].lstrip("."), message]
            return ": ".join(filter(None, parts))
    return f"{field}: {message}" if field else message
