from doldrums.v1 import analysis_pb2 as _analysis_pb2
from doldrums.v1 import frontier_pb2 as _frontier_pb2
from doldrums.v1 import sizing_pb2 as _sizing_pb2
from doldrums.v1 import study_pb2 as _study_pb2
from google.protobuf import descriptor as _descriptor
from typing import ClassVar as _ClassVar

DESCRIPTOR: _descriptor.FileDescriptor
