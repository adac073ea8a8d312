"""Servers to call, and a small plan to ask them about."""

import os
import re
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd
from conftest import BINARY, ROOT, eventually, free_port, get

TOKEN = "a-token-for-the-tests"
SOURCES = [{"name": "solar", "capacity_cost": 50}, {"name": "wind", "capacity_cost": 120}]
BATTERY = {"name": "battery", "energy_cost": 11, "power_cost": 14, "charge_efficiency": 0.9}
SCENARIO = {"source": SOURCES, "storage": [BATTERY]}


def weeks(count=2, seed=0, start="2031-03-24", zone=None):
    """With a zone in Europe, the clocks change on its first Sunday."""
    random, hours = np.random.default_rng(seed), np.arange(168 * count)
    columns = {
        "demand": 100 + 20 * np.sin(hours / 24 * 2 * np.pi) + random.uniform(0, 10, len(hours)),
        "solar": np.maximum(0, -np.cos(hours / 24 * 2 * np.pi)) * random.uniform(0.3, 0.9),
        "wind": np.repeat(random.uniform(0, 0.8, len(hours) // 12), 12),
    }
    return pd.DataFrame(columns, pd.date_range(start, periods=len(hours), freq="h", tz=zone))


def python(code, **settings):
    """Another interpreter, which has the package and these helpers."""
    folders = [ROOT / "python/src", Path(__file__).parent]
    env = {**os.environ, "PYTHONPATH": os.pathsep.join(map(str, folders))}
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    return subprocess.Popen([sys.executable, "-c", code], env=env, text=True, **pipes, **settings)


@dataclass
class Server:
    """`doldrums serve`, which can be killed and started again on its ports."""

    settings: dict
    process: subprocess.Popen | None = None

    def __enter__(self):
        self.port, self.admin_port = free_port(), free_port()
        self.address = f"127.0.0.1:{self.port}"
        self.start()
        return self

    def __exit__(self, *_):
        self.kill()

    def start(self):
        listen = {"GATEWAY__LISTEN": self.address, "ADMIN__LISTEN": f"127.0.0.1:{self.admin_port}"}
        env = {f"DOLDRUMS_{key}": str(value) for key, value in (listen | self.settings).items()}
        self.process = subprocess.Popen([BINARY, "serve"], env=env)
        eventually("it is ready", lambda: "doldrums_calls_open" in (self.page() or ""))

    def kill(self):
        self.process.kill()
        self.process.wait()

    def page(self):
        return get(self.admin_port, "/metrics")

    def metric(self, name, *labels):
        lines = re.findall(rf"^{name}(\{{.*\}})? (\S+)$", self.page(), re.MULTILINE)
        return sum(float(value) for own, value in lines if all(each in own for each in labels))


def secured(folder):
    """The settings of a server with TLS and a token. Its certificate is `folder/tls.crt`."""
    command = "openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=a -keyout tls.key -out tls.crt"
    names = ["-addext", "subjectAltName=IP:127.0.0.1", "-addext", "basicConstraints=CA:FALSE"]
    subprocess.run([*command.split(), *names], cwd=folder, check=True, capture_output=True)
    (folder / "tokens").write_text(f"# for the tests\n{TOKEN}\n")
    files = {"CERT": "tls.crt", "KEY": "tls.key", "TOKENS": "tokens"}
    return {f"GATEWAY__{key}_FILE": folder / name for key, name in files.items()}
