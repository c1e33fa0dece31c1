"""The wide tables: every protocol and kind of link on both engines, bodies, and each command from start to exit."""

import itertools
import json
import socket
import subprocess
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from timing import CORRAL, RELEASES, Release, cell, generated, gliding, line, output, table, timed

PROTOCOLS = ["push-sum", "flood", "classic", "push-sum-paper", "push-sum-local"]
ROUNDS = {100: 2000, 10_000: 60}  # By followers.
BODY_ROUNDS = 200
ENGINES = ["local", "flink"]


def networks(scratch: Path, followers: int) -> Iterator[tuple[tuple[str, ...], Any]]:
    recipe = ["random", "--followers", followers, "--degree", 8]
    fixed = json.loads(generated(scratch / "network.json", *recipe).read_text())
    changing = json.loads(generated(scratch / "network.json", *recipe, "--down", 0.3).read_text())
    kinds = {"perfect": fixed, "lossy": fixed | {"links": {"loss": 0.3}}, "changing": changing}
    for protocol, leaders, links in itertools.product(PROTOCOLS, ["still", "moving", "live"], kinds):
        scenario = gliding(kinds[links], ROUNDS[followers]) if leaders == "moving" else kinds[links]
        limits = {} if leaders == "live" else {"tolerance": 0, "maxRounds": ROUNDS[followers]}
        settings = {"live": leaders == "live", "protocol": {"method": protocol} | limits, "weights": {"method": "equal"}}
        yield (f"`{protocol}`", leaders, links), scenario | settings


def shelves(side: int) -> str:
    """A MovingAI map of a square warehouse, with shelves of 10 by 2 cells between aisles."""
    rows = ["".join("@" if x % 16 >= 6 and y % 8 >= 6 else "." for x in range(side)) for y in range(side)]
    return "\n".join(["type octile", f"height {side}", f"width {side}", "map", *rows, ""])


def swarms(scratch: Path, followers: int) -> Iterator[tuple[tuple[str, ...], Any]]:
    side = round(2.2 * followers**0.5)
    (scratch / "shelves.map").write_text(shelves(side))
    recipe = ["swarm", "--followers", followers]
    limits = {"protocol": {"method": "flood", "tolerance": 0, "maxRounds": BODY_ROUNDS}}
    plane = json.loads(generated(scratch / "swarm.json", *recipe).read_text()) | limits
    yield ("bodies", "still", "in the open"), plane
    walls = generated(scratch / "swarm.json", *recipe, "--map", scratch / "shelves.map")
    yield ("bodies", "still", "among walls"), json.loads(walls.read_text()) | limits
    corners = {"L1": [0, 0], "L2": [0.9 * side, 0], "L3": [0.45 * side, 0.9 * side]}
    agents = [agent | {"state": corners.get(agent["id"], agent["state"])} for agent in plane["agents"]]
    yield ("bodies", "still", "in a hull"), plane | {"agents": agents, "formation": {"shape": "hull"}}


def wide(scratch: Path) -> None:
    folder = scratch / "wide"
    folder.mkdir()
    files: dict[tuple[str, ...], list[str]] = {}
    for followers in ROUNDS:
        for number, (case, scenario) in enumerate([*networks(scratch, followers), *swarms(scratch, followers)]):
            name = f"{followers:05}-{number:02}"
            (folder / f"{name}.json").write_text(json.dumps(scenario | {"id": name}))
            files.setdefault(case, []).append(f"{name}.json")
    times = [[release.measure("wide", engine, folder) for release in RELEASES] for engine in ENGINES]
    table("protocol", "leaders", "links", "100, in-process", "100, pipeline", "10,000, in-process", "10,000, pipeline")
    for case, names in files.items():
        cells = [cell([release.get(name) for release in engine]) for name in names for engine in times]
        if any(cells):
            line(*case, *cells)


@contextmanager
def serving(release: Release, scratch: Path) -> Iterator[list[str]]:
    """Runs `serve` on a free port, and gives the option that reaches it."""
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = str(free.getsockname()[1])
    log = scratch / f"serve-{port}.log"
    command = [str(release.command), "serve", "--port", port, "--web-port", "0", "--state-dir", str(scratch / port)]
    with log.open("w") as out, subprocess.Popen(command, stdout=out, stderr=out) as serve:
        try:
            while serve.poll() is None and "ready" not in log.read_text():
                time.sleep(0.1)
            yield ["--bootstrap-servers", f"127.0.0.1:{port}"]
        finally:
            serve.terminate()


def command_times(release: Release, scratch: Path, file: Path) -> dict[str, float]:
    """Leaves out the commands that the release lacks."""
    scenario, known = json.loads(file.read_text()), output(release.command, "--help")
    edges, live, out = scratch / "edges.csv", scratch / "live.json", scratch / f"out-{time.monotonic_ns()}"
    edges.write_text("from,to\n" + "".join(f"{sender},{receiver}\n" for sender, receiver in scenario["edges"]))
    live.write_text(json.dumps(scenario | {"id": "live", "live": True}))

    def times(commands: dict[str, list[object]], *more: str) -> dict[str, float]:
        offered = {name: words for name, words in commands.items() if f"\n  {words[0]} " in known}
        return {name: timed(release.command, *words, *more) for name, words in offered.items()}

    alone = times(
        {
            "generate": ["generate", "random", "--followers", len(scenario["agents"]), "--degree", 8],
            "import": ["import", edges, "--leader-nodes", "L1,L2,L3"],
            "check": ["check", file],
            "run --engine local": ["run", file, "--engine", "local"],
            "run --engine local --out": ["run", file, "--engine", "local", "--out", out],
            "run": ["run", file],
            "compare": ["compare", file, "--methods", "equal,funnel"],
            "sweep, 10 runs": ["sweep", file, "--vary", "links.loss=0,0.3", "--seeds", 5, "--out", out / "study"],
        }
    )
    with serving(release, scratch) as broker:
        output(release.command, "submit", live, *broker)
        clients: dict[str, list[object]] = {"submit --wait": ["submit", file, "--wait"], "list": ["list"]}
        clients |= {order: [order, "live"] for order in ["hold", "resume", "cancel"]}
        return alone | times(clients, *broker)


def commands(scratch: Path) -> None:
    files = [generated(scratch / f"{size}.json", "random", "--followers", size, "--degree", 8) for size in ROUNDS]
    times = [[command_times(release, scratch, file) for release in RELEASES] for file in files]
    table("command", "100 followers", "10,000")
    for name in times[0][RELEASES.index(CORRAL)]:
        line(f"`{name}`", *(cell([release.get(name) for release in size]) for size in times))
