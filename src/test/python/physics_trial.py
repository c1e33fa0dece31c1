"""One fleet in MuJoCo, played in real time through a `corral ros` of its own, and what is measured of it."""

import json
import math
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
from confluent_kafka import OFFSET_END, Consumer, Producer, TopicPartition
from cyclone import Node
from physics import TIMESTEP, Array, Fleet, Quadrotors
from processes import Failure, Server

LOGS = Path("target/drill-physics")
KAFKA = {"bootstrap.servers": "127.0.0.1:9092", "log_level": 0, "reconnect.backoff.max.ms": 500}
KILL_SERVE = LOGS / "kill-serve"  # A trial asks for that by making this file, which is deleted when serve is back.
TICK, TICKS_A_POSE = 0.01, 5
ENDS_WITH_PARENT = ["setpriv", "--pdeathsig", "KILL"]
NOISE, HEADING_NOISE = 0.01, 0.02  # The most that a pose is off, in metres and radians.


def connect() -> tuple[Producer, Consumer]:
    output = Consumer(KAFKA | {"group.id": "drill", "enable.auto.commit": False, "fetch.wait.max.ms": 100})
    topics = [output.list_topics(f"corral.{name}", 60).topics for name in ("setpoints", "notices", "rejected")]
    output.assign(
        [TopicPartition(name, part, OFFSET_END) for each in topics for name in each for part in each[name].partitions]
    )
    return Producer(KAFKA), output


class Trial:
    def __init__(self, scenario: dict[str, Any], fleet: Fleet, domain: int, random: np.random.Generator) -> None:
        self.scenario, self.fleet, self.random = scenario, fleet, random
        self.name: str = scenario["id"]
        flies = isinstance(fleet, Quadrotors)
        self.dimension = 3 if flies else 2
        pose_type, command_type = ("PoseStamped", "PoseStamped") if flies else ("Odometry", "TwistStamped")
        self.pose_topics = [f"/{robot}/{'pose' if flies else 'odom'}" for robot in fleet.ids]
        self.numbers = {f"/{robot}/{'cmd_pose' if flies else 'cmd_vel'}": number for number, robot in enumerate(fleet.ids)}
        self.node = Node(domain)
        for poses, commands in zip(self.pose_topics, self.numbers, strict=True):
            self.node.advertise(poses, pose_type)
            self.node.subscribe(commands, command_type)
        file = LOGS / f"{self.name}.json"
        file.write_text(json.dumps(scenario))
        command = ["bin/corral", "ros", str(file), "--pose-type", pose_type, "--command-type", command_type]
        self.bridge = Server(LOGS, self.name, "env", f"ROS_DOMAIN_ID={domain}", *ENDS_WITH_PARENT, *command)
        self.kafka: tuple[Producer, Consumer] | None = connect()
        self.journal = (LOGS / f"{self.name}.log").open("w", buffering=1)
        self.set_points = np.full((len(fleet.ids), self.dimension), math.nan)
        self.set_points_moved = time.monotonic()
        self.excused = np.zeros(len(fleet.ids), dtype=bool)  # From straying, since they are pushed.
        self.strays: list[float] = []
        self.closest = self.closest_wall = math.inf
        self.unanswered: dict[tuple[int, int], float] = {}
        self.latencies: list[float] = []
        self.ticks, self.started = 0, time.monotonic()

    def __enter__(self) -> "Trial":
        self.bridge.start()
        self.send("corral.scenarios", self.scenario)
        self.started = time.monotonic()
        return self

    def __exit__(self, *_: object) -> None:
        self.note(f"ends with the robots at {dict(zip(self.fleet.ids, self.places().round(2).tolist(), strict=True))}")
        self.bridge.kill()
        self.node.close()
        self.disconnect()

    def disconnect(self) -> None:
        if self.kafka:
            self.kafka[1].close()
        self.kafka = None

    def note(self, text: str) -> None:
        print(f"{self.seconds():6.1f} {text}", file=self.journal)

    def order(self, **record: object) -> None:
        self.note(f"sent {record}")
        self.send("corral.agents", record)

    def send(self, topic: str, record: object) -> None:
        while not self.kafka:
            self.tick()
        self.kafka[0].produce(topic, json.dumps(record), self.name)
        self.kafka[0].flush(1)

    def seconds(self) -> float:
        return self.ticks * TICK

    def places(self) -> Array:
        return self.fleet.positions()[:, : self.dimension]

    def is_steered(self) -> bool:
        return not np.isnan(self.set_points).any()

    def play(self, seconds: float) -> None:
        for _ in range(round(seconds / TICK)):
            self.tick()

    def until(self, what: str, condition: Callable[[], object], patience: float = 300) -> None:
        deadline = self.seconds() + patience
        while not condition():
            if self.seconds() > deadline:
                raise Failure(f"waited {patience} s for {what}")
            self.play(TICK * TICKS_A_POSE)
        self.note(what)

    def tick(self) -> None:
        self.ticks += 1
        while True:
            left = self.started + self.seconds() - time.monotonic()
            for command in self.node.commands(left):
                robot = self.numbers[command.topic]
                if sent := self.unanswered.pop((robot, command.stamp), None):
                    self.latencies.append(time.monotonic() - sent)
                self.fleet.obey(robot, command)
            if left <= 0:
                break
        for _ in range(round(TICK / TIMESTEP)):
            self.fleet.step()
        if self.fleet.contacts:
            raise Failure(f"MuJoCo reports contact: {self.fleet.contacts}")
        if self.ticks % TICKS_A_POSE == 0:
            self.listen()
            self.measure()
        self.report()

    def report(self) -> None:
        """Each robot has its own phase."""
        positions, headings = self.fleet.positions(), self.fleet.headings()
        for robot in range(self.ticks % TICKS_A_POSE, len(positions), TICKS_A_POSE):
            error = self.random.normal(size=self.dimension)
            size = NOISE * self.random.random() ** (1 / self.dimension)
            positions[robot, : self.dimension] += error * size / math.hypot(*error)
            heading = headings[robot] + self.random.uniform(-HEADING_NOISE, HEADING_NOISE)
            stamp = round(self.seconds() * 1e9)
            self.unanswered[robot, stamp] = time.monotonic()
            self.node.publish(self.pose_topics[robot], stamp, positions[robot].tolist(), heading)

    def listen(self) -> None:
        """librdkafka can crash when a killed broker comes back, so no client of the drill lives through that."""
        if KILL_SERVE.exists():
            self.disconnect()
            return
        if not self.kafka:
            self.kafka = connect()
            self.set_points[:] = math.nan
        for message in self.kafka[1].consume(1000, 0):
            if message.error() or (message.key() or b"").partition(b"/")[0] != self.name.encode():
                continue
            record = json.loads(message.value() or "")
            if message.topic() != "corral.setpoints":
                self.note(record.get("text") or f"rejected: {record['reason']}")
                continue
            self.set_points[self.fleet.ids.index(record["agent"])] = record["position"]
            if math.hypot(*record["velocity"]) > 0.01:
                self.set_points_moved = time.monotonic()

    def measure(self) -> None:
        places = self.places()
        if self.is_steered():
            self.strays.append(np.linalg.norm(places - self.set_points, axis=1)[~self.excused].max())
            if self.strays[-1] > 2 * self.scenario["bodies"]["margin"]:
                raise Failure(f"a robot is {self.strays[-1]:.3f} from its set-point, which is out of reach")
        bodies = self.scenario["bodies"]
        scaled = places * [1, 1, bodies["separation"] / bodies.get("verticalSeparation", 1)][: self.dimension]
        apart = np.linalg.norm(scaled[:, None] - scaled, axis=2)
        self.closest = apart[np.triu_indices(len(places), 1)].min(initial=self.closest)
        self.closest_wall = min(self.closest_wall, self.wall_distances(places[:, :2]).min())

    def wall_distances(self, places: Array) -> Array:
        distances = [np.linalg.norm(places - np.clip(places, low, high), axis=1) for low, high in self.fleet.walls]
        return np.array(np.min([np.full(len(places), math.inf), *distances], axis=0))

    def summary(self) -> str:
        margin = self.scenario["bodies"]["margin"]
        return (
            f"no contact in {self.seconds():.0f} s; closest {self.closest:.3f}, to a wall {self.closest_wall:.3f};"
            f" strayed {max(self.strays):.3f}, and {np.percentile(self.strays, 99):.3f} at the 99th percentile,"
            f" with a margin of {margin}"
        )
