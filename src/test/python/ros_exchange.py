"""`corral ros` between a real Kafka and Cyclone DDS; `bin/drill ros` runs it.

The test writes the set-points, so it needs no job. Each bridge has a scenario and a domain of its own.
"""

import importlib
import itertools
import json
import math
import shutil
import subprocess
import time
import unittest
from collections.abc import Callable
from pathlib import Path
from typing import Any

from confluent_kafka import OFFSET_BEGINNING, Consumer, Producer, TopicPartition
from cyclone import Command, Node
from processes import BROKER, Server

admin: Any = importlib.import_module("confluent_kafka.admin")  # Its types do not export most of its names.

LOGS = Path("target/drill-ros")
KAFKA = {"bootstrap.servers": "127.0.0.1:9092"}  # Nothing else is in this network namespace.
PATIENCE = 60


def setUpModule() -> None:
    shutil.rmtree(LOGS, ignore_errors=True)
    LOGS.mkdir(parents=True)
    broker = Server(LOGS, "broker", *BROKER, str(LOGS / "kafka"), "9092")
    unittest.addModuleCleanup(broker.kill)
    broker.start()
    client = admin.AdminClient(KAFKA)
    for answer in client.create_topics([admin.NewTopic(f"corral.{name}", 1) for name in ("agents", "setpoints")]).values():
        answer.result()


class Exchange(unittest.TestCase):
    """The robot F1 stands at (1, 2) and faces along y. F2 is never heard."""

    domains = itertools.count(1)

    def join(self, poses: tuple[str, str], commands: tuple[str, str], *options: str, height: float | None = None) -> None:
        domain = next(self.domains)
        self.scenario, self.pose_topic = f"lab{domain}", poses[0]
        self.position, self.frame, self.reporting = [1, 2, height or 0.0], "map", True
        self.point: dict[str, object] | None = None
        up = [] if height is None else [height]
        agents: list[object] = [{"id": "L", "state": [9, 9, *up], "role": "leader"}]
        agents += [{"id": f"F{x}", "state": [x, 2, *up], "real": True} for x in (1, 2)]
        bodies = {"maxSpeed": 0.2, "separation": 0.25, "margin": 0.1}
        file = LOGS / f"{self.scenario}.json"
        file.write_text(
            json.dumps({"id": self.scenario, "live": True, "bodies": bodies, "links": {"range": 99}, "agents": agents})
        )
        self.bridge = Server(LOGS, self.scenario, "env", f"ROS_DOMAIN_ID={domain}", "bin/corral", "ros", str(file), *options)
        self.addCleanup(self.bridge.kill)
        self.bridge.launch()
        self.job = Producer(KAFKA)
        self.addCleanup(self.job.flush)
        self.node = Node(domain)
        self.addCleanup(self.node.close)
        self.node.advertise(*poses)
        self.node.subscribe(*commands)
        self.stamps: list[int] = []
        self.commands: list[Command] = []

    def until(self, condition: Callable[[], object]) -> None:
        """Plays the robot and the job."""
        deadline = time.monotonic() + PATIENCE
        while not condition():
            self.assertLess(time.monotonic(), deadline, f"{self.commands[-3:]}\n{self.bridge.log().read_text()}")
            if self.reporting:
                self.stamps.append(1_000 * 10**9 + len(self.stamps) * 20_000_000)
                self.node.publish(self.pose_topic, self.stamps[-1], self.position, math.pi / 2, self.frame)
            if self.point:
                point = {"scenario": self.scenario, "run": "r", "agent": "F1", "round": time.time_ns(), "reach": 0.2}
                self.job.produce("corral.setpoints", json.dumps(point | self.point), f"{self.scenario}/F1")
            time.sleep(0.02)
            self.commands += self.node.commands(0)

    def next(self, wanted: Callable[[Command], object]) -> Command:
        self.commands = []
        self.until(lambda: any(map(wanted, self.commands)))
        return next(filter(wanted, self.commands))

    def says(self, text: str) -> None:
        self.until(lambda: self.bridge.says(text))

    def drives(self) -> Command:
        self.point = {"position": [1, 2.1], "velocity": [0, 0]}
        return self.next(lambda command: command.forward > 0)

    def stops(self) -> None:
        self.next(lambda command: command.forward == 0 and command.turn == 0)

    def test_a_wheeled_robot_is_driven_and_stopped(self) -> None:
        self.join(("/F1/odom", "Odometry"), ("/F1/cmd_vel", "Twist"), "--format", "json")
        self.frame = "F1/odom"
        self.says("F1: refused nav_msgs/msg/Odometry on /F1/odom, which is in the frame 'F1/odom' and not 'map'")
        self.says("F2: not heard; listening for nav_msgs/msg/Odometry on /F2/odom")
        self.assertEqual(self.commands, [])
        self.frame, refused = "map", self.stamps[-1]
        self.assertAlmostEqual(self.drives().turn, 0)
        self.says("hears 1 of 2 robots: F1")
        pose = self.first_pose()
        self.assertEqual((pose["id"], pose["state"]), ("F1", [1, 2]))
        self.assertAlmostEqual(pose["heading"], math.pi / 2)
        self.assertGreater(pose["time"], refused / 1e9)

        self.point = {"position": [1, 2.1], "velocity": [0, 0], "held": True}
        self.stops()
        self.drives()
        self.point = {"position": [1, 2.3], "velocity": [0, 0]}
        self.stops()
        self.drives()
        self.reporting = False
        self.stops()
        self.reporting = True
        self.drives()
        self.frame = "x" * 5000
        self.stops()
        self.frame = "map"
        self.drives()
        self.point = None
        self.stops()

        assert self.bridge.process
        sockets = subprocess.run(["ss", "-Hlunp"], check=True, capture_output=True, text=True).stdout.splitlines()
        bound = {line.split()[3].rpartition(":")[0] for line in sockets if f"pid={self.bridge.process.pid}," in line}
        self.assertEqual(bound, {"127.0.0.1"})

        self.drives()
        self.bridge.process.terminate()
        self.until(lambda: self.bridge.process and self.bridge.process.poll() is not None)
        self.assertEqual(self.commands[-3:], [Command("/F1/cmd_vel")] * 3)

    def first_pose(self) -> Any:
        agents = Consumer(KAFKA | {"group.id": "test"})
        self.addCleanup(agents.close)
        agents.assign([TopicPartition("corral.agents", 0, OFFSET_BEGINNING)])
        while record := agents.poll(PATIENCE):
            if record.key() == self.scenario.encode():
                return json.loads(record.value() or "")
        self.fail("no pose has reached Kafka")

    def test_a_velocity_has_the_stamp_of_the_pose_that_it_answers(self) -> None:
        options = [
            "--pose-type",
            "PoseWithCovarianceStamped",
            "--pose-topic",
            "/amcl/{id}",
            "--command-type",
            "TwistStamped",
        ]
        self.join(("/amcl/F1", "PoseWithCovarianceStamped"), ("/F1/cmd_vel", "TwistStamped"), *options)
        self.assertIn(self.drives().stamp, self.stamps)

    def test_a_drone_is_given_places(self) -> None:
        self.join(("/F1/pose", "PoseStamped"), ("/F1/cmd_pose", "PoseStamped"), "--pose-type", "PoseStamped", height=1)
        self.point = {"position": [1, 2, 1.1], "velocity": [0, 0, 0]}
        command = self.next(lambda command: command.position == (1, 2, 1.1))
        self.assertEqual(command.frame, "map")
        self.assertAlmostEqual(command.heading, math.pi / 2)
        self.position = [3, 2, 1]
        self.next(lambda command: command.position == (3, 2, 1))


if __name__ == "__main__":
    unittest.main()
