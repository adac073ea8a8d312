"""Runs a command, and writes its time in seconds and its peak memory in bytes to a file.

    time_and_memory.py FILE COMMAND...

Linux starts a child's peak at what its parent holds, so the parent must be as small as this one.
"""

import os
import sys
import time


def main() -> int:
    figures, *command = sys.argv[1:]
    started = time.perf_counter()
    child = os.posix_spawnp(command[0], command, os.environ)
    _, status, usage = os.wait4(child, 0)
    seconds = time.perf_counter() - started
    with open(figures, "w") as file:
        print(seconds, usage.ru_maxrss * 1024, file=file)
    return os.waitstatus_to_exitcode(status)


if __name__ == "__main__":
    sys.exit(main())
