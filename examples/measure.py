"""Times one timer of a system, through its adapter.

usage: python3 measure.py 'INPUT…' REQUEST ANSWER COMMAND…

Each sample gives the inputs, and then repeats the request until it gets the answer.
"""

import os
import random
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor

JOBS, ROUNDS = 16, 3
PAUSE, PATIENCE = 0.005, 600


def measure(job: int) -> list[tuple[float, float]]:
    """For each sample, the least and the most that the timer may have run."""
    inputs, request, answer, *command = sys.argv[1:]
    with subprocess.Popen(
        command,
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
        env=os.environ | {"TFSMC_JOB": str(job)},
    ) as adapter:

        def ask(line: str) -> str:
            assert adapter.stdin and adapter.stdout
            print(line, file=adapter.stdin, flush=True)
            return adapter.stdout.readline() or sys.exit("the adapter has ended")

        samples, spread = [], 1.0
        for _ in range(ROUNDS):
            ask("reset")
            # A system may look at its timers on a beat. Start at any point of it.
            time.sleep(random.uniform(0, spread))
            for name in inputs.split():
                asked = time.monotonic()
                ask(f"input {name}")
            started = running = now = time.monotonic()
            while ask(request).rstrip() != answer:
                if now - started > PATIENCE:
                    sys.exit(f"`{answer}` did not come")
                time.sleep(PAUSE)
                running, now = now, time.monotonic()
            spread = time.monotonic() - asked
            samples.append((running - started, spread))
        return samples


if __name__ == "__main__":
    if len(sys.argv) < 5:
        sys.exit(__doc__)
    with ThreadPoolExecutor(JOBS) as pool:
        samples = [s for job in pool.map(measure, range(1, JOBS + 1)) for s in job]
    least, most = zip(*samples, strict=True)
    print(f"{len(samples)} samples, from {min(least):.3f}s to {max(most):.3f}s")
