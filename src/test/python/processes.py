"""The processes that a drill starts and kills."""

import os
import subprocess
import time
from collections.abc import Callable
from pathlib import Path

JAVA = str(Path(os.environ["JAVA_HOME"], "bin/java")) if "JAVA_HOME" in os.environ else "java"
BROKER = [JAVA, "-Xmx1g", "-cp", "target/corral.jar", "src/test/java/corral/drill/Broker.java"]
PATIENCE = 180


class Failure(Exception):
    pass


class Server:
    """A process that prints a line beginning with "ready"."""

    def __init__(self, logs: Path, name: str, *command: str) -> None:
        self.logs, self.name, self.command = logs, name, command
        self.starts = 0
        self.process: subprocess.Popen[bytes] | None = None

    def log(self) -> Path:
        return self.logs / f"{self.name}-{self.starts}.out"

    def launch(self) -> None:
        self.starts += 1
        with self.log().open("w") as output:
            self.process = subprocess.Popen(self.command, stdout=output, stderr=output)

    def runs(self) -> bool:
        return self.process is not None and self.process.poll() is None

    def says(self, text: str) -> bool:
        ended = not self.runs()
        said = text in "\n" + self.log().read_text()
        if ended and not said:
            raise Failure(f"{self.name} has ended; see {self.log()}")
        return said

    def await_ready(self) -> None:
        wait(f"{self.name} to be ready", lambda: self.says("\nready"))

    def start(self) -> None:
        self.launch()
        self.await_ready()

    def kill(self) -> None:
        if self.process:
            self.process.kill()
            self.process.wait()


def wait(what: str, condition: Callable[[], bool]) -> float:
    """Returns the seconds that it took."""
    start = time.monotonic()
    while not condition():
        if time.monotonic() > start + PATIENCE:
            raise Failure(f"waited {PATIENCE} s for {what}")
        time.sleep(0.05)
    return time.monotonic() - start
