"""Headless Chromium, driven through its DevTools pipe, and a server on loopback for it to visit."""

import base64
import fcntl
import functools
import http.server
import io
import json
import os
import select
import shutil
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from PIL import Image

QUIET = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-quic",
    "--disable-sync",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    "--no-first-run",
    "--no-proxy-server",
]
# SwiftShader draws alike on every machine, and needs no GPU.
WEBGPU = [
    "--enable-features=Vulkan",
    "--enable-unsafe-webgpu",
    "--use-angle=swiftshader",
    "--use-vulkan=swiftshader",
    "--use-webgpu-adapter=swiftshader",
]
SECONDS_ALLOWED = 300
KEY_CODES = {"Tab": 9, "Enter": 13, " ": 32, "ArrowLeft": 37, "ArrowRight": 39, "ArrowDown": 40}


class Fault(Exception):
    """The page did not do what it should."""


class QuietHandler(http.server.SimpleHTTPRequestHandler):
    def log_message(self, format: str, *args: Any) -> None:
        pass


@contextmanager
def serve(folder: Path) -> Iterator[str]:
    """Yield the address of a folder's files."""
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), functools.partial(QuietHandler, directory=folder)) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}/"
        finally:
            server.shutdown()


class Tab:
    """The browser's one tab. `complaints` collects the console's errors and warnings, and `requests` what it loads."""

    def __init__(self, commands: int, answers: int) -> None:
        self.commands, self.answers, self.unread, self.count = commands, answers, b"", 0
        self.session: dict[str, str] = {}
        self.complaints: list[str] = []
        self.requests: list[str] = []
        target = self.call("Target.createTarget", url="about:blank")
        self.session = self.call("Target.attachToTarget", flatten=True, **target)
        for domain in ["Log", "Network", "Page", "Runtime"]:
            self.call(f"{domain}.enable")

    def call(self, method: str, **params: Any) -> Any:
        self.count += 1
        command = {"id": self.count, "method": method, "params": params, **self.session}
        os.write(self.commands, json.dumps(command).encode() + b"\0")
        deadline = time.monotonic() + SECONDS_ALLOWED
        while (message := self.receive(deadline)).get("id") != self.count:
            self.note(message.get("method"), message.get("params"))
        if "error" in message:
            raise Fault(f"{method}: {message['error']['message']}")
        return message["result"]

    def receive(self, deadline: float) -> Any:
        while b"\0" not in self.unread:
            if not select.select([self.answers], [], [], max(0, deadline - time.monotonic()))[0]:
                raise Fault(f"no answer in {SECONDS_ALLOWED} seconds")
            self.unread += os.read(self.answers, 1 << 20) or sys.exit("Chromium has ended")
        text, self.unread = self.unread.split(b"\0", 1)
        return json.loads(text)

    def note(self, event: str | None, details: Any) -> None:
        # Chromium prints WebGPU's validation errors as warnings.
        if event == "Log.entryAdded" and details["entry"]["level"] in ("error", "warning"):
            self.complaints.append(details["entry"]["text"])
        elif event == "Runtime.consoleAPICalled" and details["type"] in ("error", "warning"):
            self.complaints.append(" ".join(str(argument.get("value")) for argument in details["args"]))
        elif event == "Runtime.exceptionThrown":
            self.complaints.append(describe(details["exceptionDetails"]))
        elif event == "Network.requestWillBeSent":
            self.requests.append(details["request"]["url"])

    def evaluate(self, expression: str) -> Any:
        answer = self.call("Runtime.evaluate", expression=expression, awaitPromise=True, returnByValue=True)
        if "exceptionDetails" in answer:
            raise Fault(describe(answer["exceptionDetails"]))
        return answer["result"].get("value")

    def wait_for(self, condition: str) -> None:
        deadline = time.monotonic() + SECONDS_ALLOWED
        while not self.evaluate(f"Boolean({condition})"):
            if self.complaints or time.monotonic() > deadline:
                raise Fault(f"never true: {condition}")
            time.sleep(0.1)

    def resize(self, width: int, height: int, phone: bool = False) -> None:
        self.call("Emulation.setDeviceMetricsOverride", width=width, height=height, deviceScaleFactor=1, mobile=phone)

    def visit(self, address: str) -> None:
        """Load a page anew, even if only its fragment differs."""
        for url in ["about:blank", address]:
            self.call("Page.navigate", url=url)

    def press(self, key: str) -> None:
        text = {"Enter": "\r", " ": " "}.get(key, "")
        for kind in ["keyDown", "keyUp"]:
            self.call("Input.dispatchKeyEvent", type=kind, key=key, text=text, windowsVirtualKeyCode=KEY_CODES[key])

    def drop(self, file: Path) -> None:
        data = {"items": [], "files": [str(file)], "dragOperationsMask": 1}
        for kind in ["dragEnter", "dragOver", "drop"]:
            self.call("Input.dispatchDragEvent", type=kind, x=100, y=200, data=data)

    def screenshot(self) -> Image.Image:
        png = base64.b64decode(self.call("Page.captureScreenshot")["data"])
        return Image.open(io.BytesIO(png)).convert("RGB")


def describe(exception: Any) -> str:
    return str(exception.get("exception", {}).get("description", exception["text"])).split("\n    at ")[0]


@contextmanager
def start(flags: Sequence[str] = WEBGPU) -> Iterator[Tab]:
    program = shutil.which(os.environ.get("CHROMIUM", "chromium")) or sys.exit("no chromium; CHROMIUM can name one")
    (its_input, commands), (answers, its_output) = os.pipe(), os.pipe()

    def lend_pipes() -> None:
        # Chromium looks for them at 3 and 4, where either may lie now.
        moved = [fcntl.fcntl(end, fcntl.F_DUPFD_CLOEXEC, 5) for end in (its_input, its_output)]
        for place, end in enumerate(moved, 3):
            os.dup2(end, place)

    # Chromium refuses to start its sandbox as root.
    sandbox = ["--no-sandbox"] if os.geteuid() == 0 else []
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as profile:
        options = ["--headless", "--remote-debugging-pipe", f"--user-data-dir={profile}", *sandbox, *QUIET, *flags]
        browser = subprocess.Popen(
            [program, *options], preexec_fn=lend_pipes, close_fds=False, stderr=subprocess.DEVNULL
        )
        os.close(its_input)
        os.close(its_output)
        try:
            yield Tab(commands, answers)
        finally:
            browser.terminate()
            browser.wait()
            os.close(commands)
            os.close(answers)
