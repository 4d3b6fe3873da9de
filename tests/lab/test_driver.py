"""The driver that every browser test rests on."""

import socket
import sys
from urllib.parse import urlsplit

import pytest

from tools.jupyterlab import serve

# Jupyter's own order of events, slowed down as on a busy machine.
SLOW_SERVER = """
import json, os, pathlib, socket, time
door = socket.socket()
door.bind(("127.0.0.1", 0))
print("Jupyter Server is running at:", flush=True)
time.sleep(0.3)
runtime = pathlib.Path(os.environ["JUPYTER_RUNTIME_DIR"])
runtime.mkdir()
with open(runtime / "jpserver-1.json", "w") as file:
    time.sleep(0.3)
    json.dump({"url": f"http://127.0.0.1:{door.getsockname()[1]}/", "token": "key"}, file)
time.sleep(0.3)
door.listen()
time.sleep(600)
"""


def test_a_server_is_handed_over_only_once_it_listens(tmp_path):
    with serve(tmp_path, [sys.executable, "-c", SLOW_SERVER]) as server:
        socket.create_connection(("127.0.0.1", urlsplit(server.url).port)).close()
        assert server.token == "key"


def test_a_server_that_dies_is_reported_with_its_log(tmp_path):
    dying = [sys.executable, "-c", "raise SystemExit('no room at the port')"]
    with pytest.raises(RuntimeError, match="no room at the port"), serve(tmp_path, dying):
        pass
