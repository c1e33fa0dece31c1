"""Runs commands of this checkout and of an earlier release in turns, and prints their times as rows of tables."""

import json
import os
import re
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

JAVA = ["java", "-XX:+UseParallelGC", "-XX:+UseTransparentHugePages", "-XX:MetaspaceSize=256m", "-Xmx8g"]
JAVA += ["--add-opens=java.base/java.util=ALL-UNNAMED", "--add-opens=java.base/java.lang=ALL-UNNAMED"]
CONVERGED, ROUND_LIMIT = 0, 3
SLOWER = 1.15  # Less than this is within what two runs of one release differ by.
# OpenBLAS is left to choose its own kernels.
ENVIRONMENT = {name: value for name, value in os.environ.items() if not name.startswith("OPENBLAS_")}

Times = Sequence[float | None]  # This checkout's, and then the earlier release's if there is one.


def output(*command: object, status: int = 0) -> str:
    words = [str(part) for part in command]
    done = subprocess.run(words, capture_output=True, text=True, env=ENVIRONMENT)
    if done.returncode != status:
        sys.exit(f"{' '.join(words)} failed:\n{done.stdout}{done.stderr}")
    return done.stdout


def timed(*command: object, status: int = 0) -> float:
    started = time.perf_counter()
    output(*command, status=status)
    return time.perf_counter() - started


def figures(*command: object) -> Any:
    return json.loads(output(*command).splitlines()[-1])


def round_seconds(summary: str) -> float:
    """Of the run that `corral run` has summarised."""
    rounds, seconds = re.findall(r"after ([0-9,]+) rounds", summary)[0], re.findall(r"messages in ([0-9.]+) s", summary)[0]
    return float(seconds) / int(rounds.replace(",", ""))


@dataclass(frozen=True)
class Release:
    checkout: Path

    @property
    def command(self) -> Path:
        return self.checkout / "bin/corral"

    @property
    def classes(self) -> str:
        return f"{self.checkout}/target/corral.jar:{self.checkout}/target/bench"

    def build(self) -> None:
        """Compiles this checkout's benchmarks against the release."""
        output(self.command, "--version")
        sources = ["-sourcepath", "bench/src", "bench/src/bench/Measure.java"]
        sources += ["bench/src/bench/EmptyStart.java"] if self is CORRAL else []
        output(
            "javac", "-proc:none", "-d", self.checkout / "target/bench", "-cp", self.checkout / "target/corral.jar", *sources
        )

    def measure(self, *arguments: object) -> Any:
        return figures(*JAVA, "-cp", self.classes, "bench.Measure", *arguments)

    def run(self, file: Path, *options: object, rounds: int | None = None) -> str:
        """The summary of a run from cold, until it converges or for exactly so many rounds."""
        limit = ["--set", "protocol.tolerance=0", "--set", f"protocol.maxRounds={rounds}"] if rounds else []
        status = ROUND_LIMIT if rounds else CONVERGED
        return output(self.command, "run", file, *options, *limit, status=status)


CORRAL = Release(Path("."))
RELEASES = [CORRAL, *(Release(Path(earlier)) for earlier in [os.environ.get("CORRAL_EARLIER")] if earlier)]


def medians(measure: Callable[[], Sequence[float]], turns: int = 3) -> list[float]:
    """The median of each figure. Its rivals take turns with it, so that a slow minute slows them alike."""
    return [statistics.median(times) for times in zip(*(measure() for _ in range(turns)), strict=True)]


def each(measure: Callable[[Release], float], turns: int = 3) -> list[float]:
    return medians(lambda: [measure(release) for release in RELEASES], turns)


def generated(file: Path, *options: object) -> Path:
    file.write_text(output(CORRAL.command, "generate", *options))
    return file


def gliding(scenario: Any, rounds: int) -> Any:
    """The same, with its first leader gliding away from the others in all rounds."""
    moves = [{"round": rounds, "state": [60, -40], "glide": True}]
    return scenario | {
        "agents": [agent | {"moves": moves} if agent["id"] == "L1" else agent for agent in scenario["agents"]]
    }


def agree(what: str, ours: float, theirs: float, tolerance: float) -> None:
    if not abs(ours - theirs) <= tolerance:
        sys.exit(f"{what}: Corral has {ours}, and the baseline {theirs}")


def significant(number: float) -> str:
    return f"{float(f'{number:.3g}'):,g}"


def duration(seconds: float) -> str:
    scale, unit = (1, "s") if seconds >= 1 else (1e3, "ms") if seconds >= 1e-3 else (1e6, "µs")
    return f"{significant(seconds * scale)} {unit}"


def cell(times: Times) -> str:
    """A time, and in brackets the earlier release's."""
    ours, earlier = [*times, None][:2]
    if ours is None or earlier is None:
        return "" if ours is None else duration(ours)
    return f"{duration(ours)} ({duration(earlier)}{', NOW SLOWER' if ours > SLOWER * earlier else ''})"


def line(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def table(*heads: str) -> None:
    print()
    line(*heads)
    print("|---" * len(heads) + "|")


def row(work: str, ours: Sequence[float], baseline: str = "", theirs: float | None = None) -> None:
    line(work, cell(ours), baseline, cell([theirs]), f"{significant(theirs / ours[0])}×" if theirs else "")
