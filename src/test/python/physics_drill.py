"""The drill against physics; `bin/drill physics` runs it. Each trial is a process, and several share one `serve`."""

import argparse
import json
import math
import multiprocessing
import shutil
import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from physics import Array, Burgers, Quadrotors
from physics_trial import KILL_SERVE, LOGS, NOISE, TICK, Trial
from processes import Failure, Server

OUTAGE = 5
STAGES = np.array(  # The leaders' goals.
    [[[9.4, 2.5], [4.2, 4.4], [4.2, 0.6]], [[9.4, 2.5], [5.8, 4.4], [4.2, 0.6]], [[9.4, 2.5], [5.8, 4.4], [5.8, 0.6]]]
)
DOOR_X = 5
ROOMY, SETTLING = 1.0, 15  # A hull has room once it has held a circle of this radius for so many seconds.
PUSH_DISTANCE, PUSH_SPEED = 0.3, 0.6
LATENCY_ROBOTS, LATENCY_SECONDS, LATENCY_LIMIT = 50, 40, 0.02
SPEED_SECONDS = 20
BURGER_DELAY, QUADROTOR_DELAY = 0.21, 0.43  # Lags of 0.1 and 0.32 s, 0.05 s between poses, and Corral's 0.06 s.


def example(file: str, name: str) -> tuple[dict[str, Any], list[str], Array]:
    """The scenario under another id, and its robots' ids and places."""
    scenario = json.loads(Path("examples/ros", file).read_text()) | {"id": name}
    robots = [agent for agent in scenario["agents"] if agent.get("real")]
    return scenario, [robot["id"] for robot in robots], np.array([robot["state"][:2] for robot in robots], dtype=float)


def outside(triangle: Array, places: Array) -> float:
    """How far the furthest place is beyond a side; negative if all are inside."""
    sides = np.roll(triangle, -1, axis=0) - triangle
    normals = np.column_stack([sides[:, 1], -sides[:, 0]]) / np.linalg.norm(sides, axis=1)[:, None]
    normals *= np.sign(normals[0] @ (triangle[0] - triangle[2]))
    return float(((places[:, None] - triangle) * normals).sum(axis=2).max())


def inradius(triangle: Array) -> float:
    sides = np.roll(triangle, -1, axis=0) - triangle
    return float(abs(np.linalg.det(sides[:2])) / np.linalg.norm(sides, axis=1).sum())


def kill_serve(trial: Trial) -> None:
    KILL_SERVE.touch()
    trial.until("serve to be back", lambda: not KILL_SERVE.exists())


def kill_bridge(trial: Trial) -> None:
    trial.bridge.kill()
    trial.play(OUTAGE)

    def is_back() -> bool:
        """A bridge does not start while another trial has serve down."""
        if not trial.bridge.runs():
            trial.bridge.launch()
        return "ready" in trial.bridge.log().read_text()

    trial.until("the bridge to be back", is_back)


def push(trial: Trial) -> None:
    """Slides a follower out of reach, the one that has most room and that way, so that the push itself hits nothing."""
    places = trial.places()

    def room(robot: int, way: Array) -> float:
        path = places[robot] + np.outer([0.5, 1], way) * PUSH_DISTANCE
        others = np.linalg.norm(np.delete(places, robot, axis=0)[:, None] - path, axis=2)
        return float(min(others.min(), trial.wall_distances(path).min() + Burgers.RADIUS))

    ways = [np.array([math.cos(angle), math.sin(angle)]) for angle in np.linspace(0, 2 * math.pi, 16, endpoint=False)]
    robot, way = max(((robot, way) for robot in range(3, len(places)) for way in ways), key=lambda pair: room(*pair))
    trial.excused[robot] = True
    for _ in range(round(3 / TICK)):
        if (trial.places()[robot] - places[robot]) @ way >= PUSH_DISTANCE:
            break
        trial.fleet.push(robot, way * PUSH_SPEED)
        trial.tick()
    else:
        raise Failure("the push did not move its robot")
    trial.fleet.push(robot, None)
    trial.note(f"pushed {trial.fleet.ids[robot]}")
    trial.play(1)
    margin = trial.scenario["bodies"]["margin"]
    trial.until("it to have a set-point again", lambda: math.dist(trial.places()[robot], trial.set_points[robot]) < margin)
    trial.excused[robot] = False


def hold(trial: Trial) -> None:
    trial.order(hold=True)
    trial.until("all to stand", lambda: np.abs(trial.fleet.velocities()).max() < 0.01, 60)
    before = trial.places()
    trial.play(3)
    if np.abs(trial.places() - before).max() > 0.005:
        raise Failure("a robot has moved while the fleet was held")
    trial.order(hold=False)


MISHAPS: list[Callable[[Trial], None] | None] = [None, push, kill_bridge, hold, kill_serve]


def door(seed: int) -> str:
    """The leaders go through one by one, so that their hull stays wide. The mishap comes as the followers go through."""
    random = np.random.default_rng(seed)
    scenario, ids, starts = example("turtlebots.json", f"door{seed}")
    shifted = starts + random.uniform(-0.08, 0.08, starts.shape)
    fleet = Burgers(ids, scenario["world"], shifted, random.uniform(-math.pi, math.pi, len(ids)))
    mishap, due = MISHAPS[(seed - 1) % len(MISHAPS)], random.integers(1, 7)
    name, cramped = mishap.__name__ if mishap else "no mishap", 0.0
    outsides: dict[bool, list[float]] = {True: [], False: []}  # By whether the hull had room.
    with Trial(scenario, fleet, seed, random) as trial:

        def contained_at(goals: Array) -> bool:
            nonlocal mishap, cramped
            if mishap and (trial.places()[3:, 0] > DOOR_X).sum() >= due:
                mishap(trial)
                cramped = trial.seconds() if mishap is push else cramped  # It may be pushed out.
                mishap = None
            leaders, followers = np.split(trial.places(), [3])
            cramped = trial.seconds() if inradius(leaders) < ROOMY else cramped
            beyond = outside(leaders, followers)
            outsides[trial.seconds() > cramped + SETTLING].append(beyond)
            return beyond < 0 and max(map(math.dist, leaders, goals)) < 0.1

        trial.until("a set-point for every robot", trial.is_steered)
        trial.until("all to be inside the hull", partial(contained_at, starts[:3]))
        outsides, cramped = {True: [], False: []}, -math.inf
        for goals in STAGES:
            for leader, goal in zip(ids[:3], goals.tolist(), strict=True):
                trial.order(id=leader, goal=goal)
            trial.until("the leaders to arrive, with all inside their hull", partial(contained_at, goals))
        roomy, narrow = np.array(outsides[True]), np.array(outsides[False])
        passage = f"with room, {len(roomy) / (len(roomy) + len(narrow)):.0%} of the time, at most {roomy.max():.2f} outside"
        passage += f"; without, outside {np.mean(narrow > 0):.0%} of the time, by at most {narrow.max():.2f}"
        if roomy.max() > 0:
            raise Failure(passage)
        trial.until("all to rest there", lambda: contained_at(STAGES[-1]) and time.monotonic() > trial.set_points_moved + 2)
        return f"{name}; {passage}; {trial.summary()}"


def quadrotors(seed: int) -> str:
    """They take off, cross to the opposite slots at heights that differ, and land there."""
    random = np.random.default_rng(seed)
    scenario, ids, starts = example("quadrotors.json", f"quadrotors{seed}")
    fleet = Quadrotors(ids, scenario["world"], starts + random.uniform(-0.05, 0.05, starts.shape))
    with Trial(scenario, fleet, seed, random) as trial:

        def fly(what: str, height: float, places: Array, above: Array) -> None:
            offsets = np.column_stack([places, above])
            trial.order(id="L1", state=[0, 0, height])
            for robot, offset in zip(ids, offsets.tolist(), strict=True):
                trial.order(id=robot, offset=offset)
            slots = offsets + np.array([0, 0, height])
            trial.until(what, lambda: np.linalg.norm(trial.places() - slots, axis=1).max() < 0.03, 120)

        trial.until("a set-point for every robot", trial.is_steered)
        heights = random.uniform(-0.4, 0.4, len(ids))
        fly("all to take off", 1.2, starts, heights)
        fly("all to swap sides", 1.2, -starts, heights)
        fly("all to land", 0, -starts, 0 * heights)
        trial.until("all to be on the floor", lambda: trial.places()[:, 2].max() < Quadrotors.HEIGHT / 2 + 0.001, 20)
        if trial.closest < scenario["bodies"]["separation"]:
            raise Failure(f"one flew in another's downwash: {trial.summary()}")
        return trial.summary()


def latency(seed: int) -> str:
    """A ring of robots follows a leader over an open floor. Each pose is timed until its velocity has been read."""
    random = np.random.default_rng(seed)
    ids = [f"F{number}" for number in range(LATENCY_ROBOTS)]
    angles = np.linspace(0, 2 * math.pi, len(ids), endpoint=False)
    starts = 8 * np.column_stack([np.cos(angles), np.sin(angles)])
    agents: list[object] = [{"id": "L", "state": [100, 0], "role": "leader"}]
    agents += [{"id": id, "state": at, "offset": at, "real": True} for id, at in zip(ids, starts.tolist(), strict=True)]
    bodies = example("turtlebots.json", "")[0]["bodies"]
    scenario = {"id": "latency", "live": True, "bodies": bodies, "links": {"range": 200}, "agents": agents}
    with Trial(scenario, Burgers(ids, {}, starts, angles), seed, random) as trial:
        trial.until("a set-point for every robot", trial.is_steered)
        trial.play(10)
        trial.latencies.clear()
        trial.unanswered.clear()
        before = trial.places()
        trial.play(LATENCY_SECONDS)
        speed = np.linalg.norm(trial.places() - before, axis=1).mean() / LATENCY_SECONDS
        # A pose that got no answer counts with the time that it has waited.
        times = np.array([*trial.latencies, *(time.monotonic() - sent for sent in trial.unanswered.values())])
        median, most = np.percentile(times, [50, 99])
        figures = f"{len(times)} poses; median {median * 1e3:.1f} ms, 99th percentile {most * 1e3:.1f} ms"
        if most >= LATENCY_LIMIT:
            raise Failure(figures)
        return f"{figures}, worst {times.max() * 1e3:.1f} ms; speed {speed:.3f}; {trial.summary()}"


def speed(seed: int) -> str:
    """One robot goes straight on with half its margin, which then limits its speed. It must reach the formula's."""
    flies = seed % 2 == 0
    bodies = example("quadrotors.json" if flies else "turtlebots.json", "")[0]["bodies"]
    bodies["margin"] /= 2
    up = [1] if flies else []
    agents = [{"id": "L", "state": [100, 0, *up], "role": "leader"}, {"id": "F", "state": [0, 0, *up], "real": True}]
    scenario = {"id": f"speed{seed}", "live": True, "bodies": bodies, "links": {"range": 200}, "agents": agents}
    start = np.zeros((1, 2))
    fleet = Quadrotors(["F"], {}, start) if flies else Burgers(["F"], {}, start, np.zeros(1))
    with Trial(scenario, fleet, seed, np.random.default_rng(seed)) as trial:
        trial.until("a set-point", trial.is_steered)
        trial.play(10)
        before = trial.places()[0]
        trial.play(SPEED_SECONDS)
        measured = math.dist(trial.places()[0], before) / SPEED_SECONDS
        delay, braking = QUADROTOR_DELAY if flies else BURGER_DELAY, bodies["maxAcceleration"]
        formula = braking * (math.sqrt(delay**2 + 2 * (bodies["margin"] - NOISE) / braking) - delay)
        figures = f"{type(fleet).__name__} at {measured:.3f}, and by the formula {formula:.3f}; {trial.summary()}"
        if measured < formula:
            raise Failure(figures)
        return figures


def attempt(part: Callable[[int], str], seed: int) -> None:
    try:
        print(f"{part.__name__} {seed}: {part(seed)}", flush=True)
    except Failure as failure:
        sys.exit(f"{part.__name__} {seed} FAILED: {failure}")


def together(part: Callable[[int], str], seeds: range) -> bool:
    """Plays some seeds side by side, so all of them suffer when one has serve killed."""
    state = str(LOGS / f"state-{part.__name__}{seeds[0]}")
    serve = Server(LOGS, f"serve-{part.__name__}{seeds[0]}", "bin/corral", "serve", "--format", "json", "--state-dir", state)
    trials = [multiprocessing.get_context("spawn").Process(target=attempt, args=(part, seed)) for seed in seeds]
    try:
        serve.start()
        for trial in trials:
            trial.start()
        while any(trial.is_alive() for trial in trials):
            time.sleep(0.05)
            if KILL_SERVE.exists():
                serve.kill()
                time.sleep(OUTAGE)
                serve.start()
                KILL_SERVE.unlink()
    finally:
        serve.kill()
    for seed, trial in zip(seeds, trials, strict=True):
        if (trial.exitcode or 0) < 0:
            print(f"{part.__name__} {seed} FAILED: its process ended with status {trial.exitcode}")
    return all(trial.exitcode == 0 for trial in trials)


def main() -> int:
    parts = {"door": (door, 10), "quadrotors": (quadrotors, 3), "speed": (speed, 2), "latency": (latency, 1)}
    parser = argparse.ArgumentParser("bin/drill physics")
    parser.add_argument("parts", nargs="*", choices=list(parts), help="default: all")
    parser.add_argument("--seed", type=int, choices=range(1, 91), metavar="N", default=1, help="the first")
    parser.add_argument("--seeds", type=int, choices=range(1, 11), metavar="N", help="how many of each part")
    parser.add_argument("--together", type=int, choices=range(1, 11), metavar="N", default=5, help="how many at once")
    given = parser.parse_args()
    shutil.rmtree(LOGS, ignore_errors=True)
    LOGS.mkdir(parents=True)
    passed = True
    for name in given.parts or parts:
        part, count = parts[name]
        seeds = range(given.seed, given.seed + (1 if part is latency else given.seeds or count))
        for first in range(0, len(seeds), given.together):
            passed &= together(part, seeds[first : first + given.together])
    print("passed" if passed else f"FAILED; the logs are in {LOGS}")
    return 0 if passed else 1


if __name__ == "__main__":
    sys.exit(main())
