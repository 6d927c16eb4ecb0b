"""A backend's private memory: all that it allocated, libxml2's too, and no shared buffers."""

import threading
from pathlib import Path

from harness.libpq import Connection

MB = 2**20


def resident(db: Connection) -> dict[str, int]:
    lines = Path(f"/proc/{db.pid}/status").read_text().splitlines()
    fields = (line.split() for line in lines if line.endswith(" kB"))
    return {name.rstrip(":"): int(size) * 1024 for name, size, _ in fields}


def private_bytes(db: Connection) -> int:
    return resident(db)["RssAnon"]


def peak_growth(db: Connection, query: str) -> tuple[int, list[str]]:
    """The most that a query adds to a fresh backend, and its first row."""
    before = peak = private_bytes(db)
    done = threading.Event()

    def watch() -> None:
        nonlocal peak
        while not done.wait(0.001):
            peak = max(peak, private_bytes(db))

    watcher = threading.Thread(target=watch)
    watcher.start()
    try:
        rows = db.rows(query)
    finally:
        done.set()
        watcher.join()
    # The kernel's high-water mark catches a spike between two samples. It includes shared pages,
    # which only grow, so taking off their final size never overstates the peak.
    after = resident(db)
    peak = max(peak, after["VmHWM"] - after["RssShmem"] - after["RssFile"])
    return peak - before, rows[0] if rows else []
