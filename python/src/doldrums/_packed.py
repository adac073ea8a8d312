"""Series between arrays and messages, as whole blocks of bytes.

protobuf converts a list value by value, which for a year takes about as long as solving it. On the
wire, a list of doubles is just the bytes of a little-endian array.
"""

from typing import Any

import numpy as np
import numpy.typing as npt
from google.protobuf.empty_pb2 import Empty
from google.protobuf.unknown_fields import UnknownFieldSet
from google.protobuf.wrappers_pb2 import BytesValue

Values = npt.NDArray[np.float64]

_DOUBLE = "<f8"
_LENGTH_DELIMITED = 2


def put(message: Any, field: str, values: Values) -> None:
    """For a field whose number is under 16, so that its tag is one byte."""
    tag = message.DESCRIPTOR.fields_by_name[field].number << 3 | _LENGTH_DELIMITED
    under_another_tag = BytesValue(value=values.astype(_DOUBLE).tobytes()).SerializeToString()
    message.MergeFromString(bytes([tag]) + under_another_tag[1:])


def take(message: Any, *fields: str) -> list[Values]:
    """Those lists of doubles, read-only. One that is not set is empty."""
    # To a message that knows no field, each is a block of bytes.
    unknown: Any = UnknownFieldSet(Empty.FromString(message.SerializeToString()))
    blocks = {block.field_number: block.data for block in unknown}
    numbers = [message.DESCRIPTOR.fields_by_name[field].number for field in fields]
    return [np.frombuffer(blocks.get(number, b""), _DOUBLE) for number in numbers]
