"""Times SciPy's product of a scenario's equal weights and its followers' masses. Usage: peers.py FILE"""

import json
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
from scipy.sparse import csr_matrix


def seconds(work: Callable[[], object], turns: int) -> float:
    """The mean of so many turns, after one that warms up."""
    work()
    started = time.perf_counter()
    for _ in range(turns):
        work()
    return (time.perf_counter() - started) / turns


def product(scenario: dict[str, Any]) -> float:
    fed = {receiver for _, receiver in scenario["edges"]}
    number = {agent["id"]: at for at, agent in enumerate(one for one in scenario["agents"] if one["id"] in fed)}
    edges = [(number[receiver], number[sender]) for sender, receiver in scenario["edges"] if sender in fed]
    receivers, senders = np.array(edges + [(at, at) for at in number.values()], dtype=np.int32).T
    weights = csr_matrix((1 / np.bincount(senders)[senders], (receivers, senders)))
    masses = np.random.default_rng(0).random((len(number), 3))
    return seconds(lambda: weights @ masses, 1000)


if __name__ == "__main__":
    print(json.dumps({"seconds": product(json.loads(Path(sys.argv[1]).read_text()))}))
