"""Record a real queue: a one-thread server on this machine, compressing text on request.

Two things are chosen at random: when each request is sent (a Poisson process) and how much text
it asks for. Every time in the log is read from the clock. Nothing leaves the machine.
"""

import socket
import struct
import time
import zlib
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np

from mm1kit.support import checks
from mm1kit.support.files import unused_name, write_atomically

MOST_REQUESTS = 10_000  # the unread replies must fit in the socket's buffer
MOST_SECONDS = 120
MOST_LOAD = 1.5
SMALLEST_JOB, LARGEST_JOB = 10_000, 200_000  # bytes of text; sizes are uniform between the two
MESSAGE = struct.Struct("!I")  # a request is a size in bytes; its reply is the compressed size


def record(path: str | Path, load: float = 0.7, requests: int = 1000) -> Path:
    """Send `requests` requests at about `load` times the server's top rate, and log them.

    Write a CSV file of times in seconds, and return its path. If `path` is taken, the file gets a
    new name beside it. A recording that would last over two minutes is refused.
    """
    load, requests = checks.positive("load", load), checks.whole("requests", requests, least=1)
    if load > MOST_LOAD:
        raise ValueError(f"load must be at most {MOST_LOAD} (write 70% as 0.7), but got {load}.")
    if requests > MOST_REQUESTS:
        raise ValueError(f"requests must be at most {MOST_REQUESTS}, but got {requests}.")
    path = Path(path).expanduser()
    if not path.parent.is_dir():
        raise FileNotFoundError(f"There is no folder {path.parent} to hold the recording.")

    rng = np.random.default_rng()
    text = rng.choice(np.frombuffer(b"etaoinshr ", np.uint8), LARGEST_JOB).tobytes()
    mean_service = _time_of_average_job(text)
    seconds = requests * mean_service / min(load, 1)
    if seconds > MOST_SECONDS:
        raise ValueError(
            f"{requests} requests at load {load} would take about {seconds:.0f} seconds here, and "
            f"the limit is {MOST_SECONDS}. Ask for fewer requests or a higher load."
        )
    schedule = rng.exponential(mean_service / load, requests).cumsum()
    sizes = rng.integers(SMALLEST_JOB, LARGEST_JOB, requests).tolist()

    times = _run(text, schedule, sizes)
    rows = [f"{a:.6f},{s:.6f},{d:.6f}\n" for a, s, d in times - times[0, 0]]
    path = unused_name(path)
    write_atomically(path, "arrival_s,start_s,departure_s\n" + "".join(rows))
    return path


def _time_of_average_job(text: bytes) -> float:
    """Time a few jobs of average size, to find how fast this machine is."""
    timings = []
    for _ in range(25):
        began = time.perf_counter()
        zlib.compress(text[: (SMALLEST_JOB + LARGEST_JOB) // 2])
        timings.append(time.perf_counter() - began)
    return float(np.median(timings))


def _run(text: bytes, schedule: np.ndarray, sizes: list[int]) -> np.ndarray:
    """Connect a client to a server and return a row (arrival, start, departure) per request."""
    with socket.create_server(("127.0.0.1", 0)) as listener:  # port 0: any free port
        client = socket.create_connection(listener.getsockname())
        connection, _ = listener.accept()
    client.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)  # send each request at once
    # On an interrupt the client closes first, which ends the server.
    with connection, ThreadPoolExecutor(1) as thread, client:
        served = thread.submit(_serve, connection, text)
        arrivals = _send(client, schedule, sizes)
        client.shutdown(socket.SHUT_WR)
        return np.column_stack([arrivals, served.result()])


def _send(client: socket.socket, schedule: np.ndarray, sizes: list[int]) -> list[float]:
    """Send on schedule. Waiting for replies would let a slow server slow its own arrivals."""
    arrivals = []
    began = time.perf_counter()
    for due, size in zip(schedule, sizes, strict=True):
        time.sleep(max(0.0, began + due - time.perf_counter()))
        arrivals.append(time.perf_counter())
        client.sendall(MESSAGE.pack(size))
    return arrivals


def _serve(connection: socket.socket, text: bytes) -> list[tuple[float, float]]:
    """Answer one request at a time. The others wait in the socket's buffer: that is the queue."""
    served = []
    with connection.makefile("rb") as queue:
        while request := queue.read(MESSAGE.size):
            start = time.perf_counter()
            (size,) = MESSAGE.unpack(request)
            packed = zlib.compress(text[:size])  # zlib lets the client's thread run meanwhile
            connection.sendall(MESSAGE.pack(len(packed)))
            served.append((start, time.perf_counter()))
    return served
