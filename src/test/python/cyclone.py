"""The robots' end of ROS 2's wire, by Cyclone DDS. `bin/drill` compiles the messages, and makes a network namespace."""

import math
import socket
from collections.abc import Iterator, Sequence
from ctypes import (
    CDLL,
    Structure,
    addressof,
    byref,
    c_bool,
    c_char,
    c_char_p,
    c_double,
    c_int32,
    c_int64,
    c_size_t,
    c_ssize_t,
    c_uint32,
    c_void_p,
)
from dataclasses import dataclass
from typing import Any

# As ROS sets Cyclone up when it is told to stay on localhost.
CONFIG = """<General><Interfaces><NetworkInterface address="127.0.0.1"/></Interfaces>
<AllowMulticast>false</AllowMulticast></General>
<Discovery><ParticipantIndex>auto</ParticipantIndex><Peers><Peer address="127.0.0.1"/></Peers></Discovery>"""
RELIABLE, KEEP_LAST, ANY_STATE = 1, 0, 127
ROS_DEPTH = 10


def struct(**fields: Any) -> Any:
    return type("Message", (Structure,), {"_fields_": list(fields.items())})


HEADER = {"sec": c_int32, "nanosec": c_uint32, "frame": c_char_p}
POSE = {"position": c_double * 3, "orientation": c_double * 4}
TWIST = {"linear": c_double * 3, "angular": c_double * 3}
COVARIANCE = c_double * 36
LAYOUTS = {
    "Odometry": struct(**HEADER, child=c_char_p, **POSE, covariance=COVARIANCE, **TWIST, twist_covariance=COVARIANCE),
    "PoseStamped": struct(**HEADER, **POSE),
    "PoseWithCovarianceStamped": struct(**HEADER, **POSE, covariance=COVARIANCE),
    "Twist": struct(**TWIST),
    "TwistStamped": struct(**HEADER, **TWIST),
}
SampleInfo = struct(states=c_int32 * 3, valid=c_bool, rest=c_int64 * 16)


@dataclass(frozen=True)
class Command:
    """A Twist has no stamp, frame or position, and a PoseStamped no velocities."""

    topic: str
    stamp: int = 0
    frame: str = ""
    forward: float = 0
    turn: float = 0
    position: tuple[float, ...] = ()
    heading: float = 0


def checked(result: int) -> int:
    if result < 0:
        raise OSError(f"Cyclone DDS returned {result}")
    return result


class Node:
    """A participant whose topics have ROS's default quality of service: reliable, and ten deep."""

    def __init__(self, domain: int, config: str = CONFIG) -> None:
        if [name for _, name in socket.if_nameindex()] != ["lo"]:
            raise OSError("Cyclone DDS binds every address, so run this through bin/drill")
        self.dds = CDLL("libddsc.so")
        self.types = CDLL("target/parts/ros/messages.so")
        self.dds.dds_create_qos.restype = c_void_p
        self.qos = c_void_p(self.dds.dds_create_qos())
        self.dds.dds_qset_reliability(self.qos, RELIABLE, c_int64(100_000_000))
        self.dds.dds_qset_history(self.qos, KEEP_LAST, ROS_DEPTH)
        self.domain = checked(self.dds.dds_create_domain(domain, config.encode()))
        self.participant = checked(self.dds.dds_create_participant(domain, None, None))
        self.waitset = checked(self.dds.dds_create_waitset(self.participant))
        self.writers: dict[str, tuple[int, Any]] = {}
        self.readers: list[tuple[int, str, Any]] = []

    def topic(self, name: str, kind: str) -> int:
        package = "nav_msgs" if kind == "Odometry" else "geometry_msgs"
        descriptor = c_char.in_dll(self.types, f"{package}_msg_dds__{kind}__desc")
        return checked(self.dds.dds_create_topic(self.participant, byref(descriptor), f"rt{name}".encode(), None, None))

    def advertise(self, topic: str, kind: str) -> None:
        writer = checked(self.dds.dds_create_writer(self.participant, self.topic(topic, kind), self.qos, None))
        self.writers[topic] = writer, LAYOUTS[kind]()

    def subscribe(self, topic: str, kind: str) -> None:
        reader = checked(self.dds.dds_create_reader(self.participant, self.topic(topic, kind), self.qos, None))
        condition = checked(self.dds.dds_create_readcondition(reader, ANY_STATE))
        checked(self.dds.dds_waitset_attach(self.waitset, condition, c_ssize_t(len(self.readers))))
        self.readers.append((reader, topic, LAYOUTS[kind]()))

    def publish(self, topic: str, stamp: int, position: Sequence[float], heading: float, frame: str = "map") -> None:
        writer, message = self.writers[topic]
        message.sec, message.nanosec = divmod(stamp, 10**9)
        message.frame, message.child = frame.encode(), b"base_link"
        message.position[:] = position
        message.orientation[:] = 0, 0, math.sin(heading / 2), math.cos(heading / 2)
        checked(self.dds.dds_write(writer, byref(message)))

    def commands(self, seconds: float) -> Iterator[Command]:
        """Waits up to so long for any, and gives all that have come."""
        ready = (c_ssize_t * len(self.readers))()
        timeout = c_int64(max(0, round(seconds * 1e9)))
        count = checked(self.dds.dds_waitset_wait(self.waitset, ready, c_size_t(len(ready)), timeout))
        for number in ready[:count]:
            reader, topic, message = self.readers[number]
            info, buffer = SampleInfo(), c_void_p(addressof(message))
            while checked(self.dds.dds_take(reader, byref(buffer), byref(info), c_size_t(1), 1)):
                if info.valid:
                    yield command(topic, message)

    def close(self) -> None:
        checked(self.dds.dds_delete(self.domain))


def command(topic: str, message: Any) -> Command:
    stamp, frame = (message.sec * 10**9 + message.nanosec, message.frame.decode()) if hasattr(message, "sec") else (0, "")
    if hasattr(message, "linear"):
        return Command(topic, stamp, frame, forward=message.linear[0], turn=message.angular[2])
    heading = 2 * math.atan2(message.orientation[2], message.orientation[3])
    return Command(topic, stamp, frame, position=tuple(message.position), heading=heading)
