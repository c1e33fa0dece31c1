"""The robots' drill; `bin/drill robots` runs it.

The robots of examples/fleet.json, each with its own client from examples/robot, follow moving leaders
while first `serve` and then the broker is killed and started again.
"""

import itertools
import json
import math
import os
import shutil
import socket
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Sequence
from pathlib import Path

import robot
from processes import BROKER, Failure, Server, wait
from wheels import Wheels

FILE = "examples/fleet.json"
SCENARIO = json.loads(Path(FILE).read_text())
SPACING: float = SCENARIO["formation"]["spacing"]
LOGS = Path("target/drill-robots")
SAMPLE_SECONDS = 0.01
LEADER_SPEED = 0.4
LEADER_RADIUS = 6
CHECKPOINT_AGE = 7  # Of the 10 s between checkpoints. The leaders go further in that time than the ring's spacing.
OUTAGE = 5


class Robots:
    """The fleet, and what is measured of its true positions."""

    def __init__(self, brokers: str) -> None:
        self.wheels = {agent["id"]: Wheels(agent["state"]) for agent in SCENARIO["agents"] if agent.get("real")}
        self.links = {agent: robot.Link(brokers, SCENARIO["id"], [agent]) for agent in self.wheels}
        self.closest = math.inf
        self.furthest = 0.0
        self.threads = [spawn(self.measure)]
        self.threads += [spawn(robot.follow, self.links[agent], agent, self.wheels[agent]) for agent in self.wheels]

    def positions(self) -> list[list[float]]:
        return [wheels.position() for wheels in self.wheels.values()]

    def centre(self) -> list[float]:
        return mean(self.positions())

    def measure(self) -> None:
        while True:
            pairs = itertools.combinations(self.positions(), 2)
            self.closest = min(self.closest, *itertools.starmap(math.dist, pairs))
            for agent, wheels in self.wheels.items():
                if point := self.links[agent].newest.get(agent):
                    self.furthest = max(self.furthest, math.dist(wheels.position(), point["position"]))
            time.sleep(SAMPLE_SECONDS)

    def steered_since(self, moment: float) -> bool:
        return all(link.newest.get(agent, {}).get("time", 0) > moment for agent, link in self.links.items())

    def off_ring(self, centre: Sequence[float]) -> float:
        """The furthest that a robot is from its corner of the regular polygon which fits the fleet best."""
        places = sorted((complex(x - centre[0], y - centre[1]) for x, y in self.positions()), key=angle)
        turn = 2 * math.pi / len(places)
        corners = [complex(math.cos(k * turn), math.sin(k * turn)) for k in range(len(places))]
        first = sum(place / corner for place, corner in zip(places, corners, strict=True))
        first *= SPACING / (2 * math.sin(turn / 2)) / abs(first)
        return max(abs(place - first * corner) for place, corner in zip(places, corners, strict=True))


class Leaders:
    """While `moving`, the leaders go round a circle together. Their places are sent ten times a second."""

    def __init__(self, brokers: str) -> None:
        self.starts = {agent["id"]: agent["state"] for agent in SCENARIO["agents"] if agent.get("role") == "leader"}
        self.places = dict(self.starts)
        self.moving = False
        self.link = robot.Link(brokers, SCENARIO["id"], [])
        self.thread = spawn(self.lead)

    def centre(self) -> list[float]:
        return mean(list(self.places.values()))

    def lead(self) -> None:
        turned = 0.0
        while True:
            time.sleep(0.1)
            if self.moving:
                turned += 0.1 * LEADER_SPEED / LEADER_RADIUS
                dx, dy = LEADER_RADIUS * math.sin(turned), LEADER_RADIUS * (1 - math.cos(turned))
                self.places = {leader: [x + dx, y + dy] for leader, (x, y) in self.starts.items()}
                for leader, place in self.places.items():
                    self.link.report(leader, place, None)


def angle(place: complex) -> float:
    return math.atan2(place.imag, place.real)


def mean(points: Sequence[Sequence[float]]) -> list[float]:
    return [sum(axis) / len(points) for axis in zip(*points, strict=True)]


def spawn(work: Callable[..., None], *arguments: object) -> threading.Thread:
    thread = threading.Thread(target=work, args=arguments, daemon=True)
    thread.start()
    return thread


def checkpoints() -> set[str]:
    return {folder for folder, _, files in os.walk(LOGS / "state") if "_metadata" in files}


def strike(server: Server, robots: Robots) -> None:
    """Kills a server when the robots have left the last checkpoint well behind, and sees them go on after it."""
    known = checkpoints()
    wait("a checkpoint", lambda: bool(checkpoints() - known))
    saved = robots.centre()
    time.sleep(CHECKPOINT_AGE)
    killed, stopped = time.time(), robots.centre()
    server.kill()
    if math.dist(saved, stopped) < SCENARIO["bodies"]["separation"]:
        raise Failure(f"the fleet was hardly moving when {server.name} was killed")
    time.sleep(OUTAGE)
    server.start()
    ready = time.time()
    wait("new set-points for every robot", lambda: robots.steered_since(ready))
    steered = time.time()
    wait("the fleet to go on", lambda: math.dist(stopped, robots.centre()) > 2)
    print(
        f"{server.name:8}killed {math.dist(saved, stopped):.1f} past a checkpoint, ready after {ready - killed:.1f} s,"
        f" and every robot steered {steered - ready:.1f} s later",
        flush=True,
    )


def drill(brokers: str, broker: Server, serve: Server) -> None:
    broker.start()
    serve.start()
    subprocess.run(["bin/corral", "submit", FILE, "--bootstrap-servers", brokers], check=True, capture_output=True)
    robots, leaders = Robots(brokers), Leaders(brokers)
    wait("a set-point for every robot", lambda: robots.steered_since(0))
    leaders.moving = True
    start = robots.centre()
    wait("the fleet to get going", lambda: math.dist(start, robots.centre()) > 2)
    strike(serve, robots)
    strike(broker, robots)
    leaders.moving = False
    # Twice the default of bodies.tolerance, since the ring is fitted and not known.
    tolerance = SPACING / 50
    seconds = wait("the ring round the leaders", lambda: robots.off_ring(leaders.centre()) <= tolerance)
    separation, margin = SCENARIO["bodies"]["separation"], SCENARIO["bodies"]["margin"]
    print(f"arrived {len(robots.wheels)} robots within {tolerance:g} of a ring, {seconds:.1f} s after the leaders stopped")
    print(f"closest {robots.closest:.3f}; the separation is {separation}")
    print(f"strayed {robots.furthest:.3f} from a set-point; the margin is {margin}")
    if not all(thread.is_alive() for thread in [*robots.threads, leaders.thread]):
        raise Failure("a client has ended")
    if robots.closest < separation:
        raise Failure("two robots came too close")
    # A robot and its next set-point are each within a margin of its last pose. A forgetful job would send it further.
    if robots.furthest > 2 * margin:
        raise Failure("a set-point jumped away from its robot")


def main() -> int:
    shutil.rmtree(LOGS, ignore_errors=True)
    LOGS.mkdir(parents=True)
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = str(free.getsockname()[1])
    brokers = f"127.0.0.1:{port}"
    broker = Server(LOGS, "broker", *BROKER, str(LOGS / "kafka"), port)
    options = ["--bootstrap-servers", brokers, "--format", "json", "--state-dir", str(LOGS / "state")]
    serve = Server(LOGS, "serve", "bin/corral", "serve", *options)
    try:
        drill(brokers, broker, serve)
    except Failure as failure:
        print(f"FAILED: {failure}\nThe logs are in {LOGS}", file=sys.stderr)
        return 1
    finally:
        serve.kill()
        broker.kill()
    print("passed")
    return 0


if __name__ == "__main__":
    sys.exit(main())
