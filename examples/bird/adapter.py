"""Plays the BGP peer of bird.tfsm, for a BIRD on this machine."""

import argparse
import contextlib
import os
import select
import socket
import struct
import sys
import time

OPEN, UPDATE, NOTIFICATION, KEEPALIVE = 1, 2, 3, 4
ERRORS = {4: "hold_expired", 5: "fsm_error"}
SHUTDOWN = bytes([6, 2])
HEADER = struct.Struct("!16sHB")
# BIRD takes the shorter of this hold time and its own.
VERSION, AS_NUMBER, HOLD_TIME = 4, 64513, 240
PATIENCE = 10


class Control:
    """BIRD's control socket."""

    def __init__(self, path: str, protocol: str) -> None:
        self.socket, self.protocol = socket.socket(socket.AF_UNIX), protocol
        deadline = time.monotonic() + PATIENCE
        while self.socket.connect_ex(path):
            if time.monotonic() > deadline:
                sys.exit(f"no BIRD listens on {path}")
            time.sleep(0.1)
        self.lines = self.socket.makefile()
        self.lines.readline()

    def state(self) -> str:
        self.socket.sendall(f"show protocols {self.protocol}\n".encode())
        info = ""
        while not (line := self.lines.readline()).startswith("0000"):
            if not line.startswith(("2002", "1002")):  # the heading and the row
                sys.exit(f"BIRD does not show {self.protocol}: {line}")
            info = "".join(line.split()[5:6]).lower()
        return info if info in ("openconfirm", "established") else "down"

    def catch_up(self) -> None:
        """BIRD may answer once before it fires the timers that are due, but not twice."""
        self.state()
        self.state()


class Peer:
    def __init__(self, port: int, control: str, chatty: bool) -> None:
        self.port, self.chatty = port, chatty
        self.job = os.environ.get("TFSMC_JOB", "1")
        self.control = Control(control, f"job{self.job}")
        self.socket: socket.socket | None = None
        self.unreported: list[str] = []

    def send(self, kind: int, body: bytes = b"") -> None:
        header = HEADER.pack(b"\xff" * 16, HEADER.size + len(body), kind)
        if self.socket:
            with contextlib.suppress(ConnectionError):  # `receive` will tell
                self.socket.sendall(header + body)

    def read(self, size: int) -> bytes:
        """Fewer bytes only if BIRD has closed the connection."""
        data = b""
        with contextlib.suppress(ConnectionError):
            while self.socket and len(data) < size:
                if not (more := self.socket.recv(size - len(data))):
                    break
                data += more
        return data

    def receive(self) -> list[str]:
        """The next message. The end of the connection is none, and so is an UPDATE."""
        header = self.read(HEADER.size)
        if len(header) < HEADER.size:
            if self.socket:
                self.socket.close()
            self.socket = None
            return []
        _, size, kind = HEADER.unpack(header)
        body = self.read(size - HEADER.size)
        if kind == NOTIFICATION:
            return [ERRORS.get(body[0], f"error {body[0]}")]
        return {OPEN: ["open"], KEEPALIVE: ["keepalive"], UPDATE: []}[kind]

    def until_closed(self) -> list[str]:
        messages = []
        while self.socket:
            messages += self.receive()
        return messages

    def open(self) -> str:
        address = f"127.0.2.{self.job}"
        identifier = socket.inet_aton(address)
        body = struct.pack("!BHH4sx", VERSION, AS_NUMBER, HOLD_TIME, identifier)
        if self.socket:
            self.send(OPEN, body)
            self.unreported += self.until_closed()
            if self.unreported[-1:] == ["fsm_error"]:
                return self.unreported.pop()
        # BIRD turns a connection away while it is still clearing up after the last one.
        deadline = time.monotonic() + PATIENCE
        while time.monotonic() < deadline:
            with contextlib.suppress(ConnectionError):
                self.socket = socket.create_connection(
                    (f"127.0.1.{self.job}", self.port), PATIENCE, (address, 0)
                )
                self.socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            if greeting := self.receive():
                self.send(OPEN, body)
                return "+".join(greeting + self.receive())
            time.sleep(0.002)
        sys.exit(f"BIRD takes no session on port {self.port}")

    def reset(self) -> str:
        self.input("cease")
        self.unreported.clear()
        return "ok"

    def poll(self) -> str:
        self.control.catch_up()
        while self.socket and select.select([self.socket], [], [], 0)[0]:
            self.unreported += self.receive()
        return self.unreported.pop(0) if self.unreported else ""

    def input(self, name: str) -> str:
        match name:
            case "open":
                return self.open()
            case "status":
                if self.chatty and self.control.state() == "established":
                    self.send(KEEPALIVE)
                return self.control.state()
            case "keepalive":
                self.send(KEEPALIVE)
            case "update":
                self.send(UPDATE, bytes(4))
            case "cease":
                self.send(NOTIFICATION, SHUTDOWN)
                self.unreported += self.until_closed()
            case _:
                sys.exit(f"there is no input `{name}`")
        self.control.catch_up()
        return "none"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("port", type=int)
    parser.add_argument("socket", help="the path of BIRD's control socket")
    parser.add_argument(
        "--chatty",
        action="store_true",
        help="a fault: `status` sends a KEEPALIVE, which restarts the hold timer",
    )
    options = parser.parse_args()
    peer = Peer(options.port, options.socket, options.chatty)
    for line in sys.stdin:
        match line.split():
            case ["reset"]:
                answer = peer.reset()
            case ["poll"]:
                answer = peer.poll()
            case ["input", name]:
                answer = peer.input(name)
            case _:
                sys.exit(f"a real server cannot do this: {line}")
        print(answer, flush=True)


if __name__ == "__main__":
    main()
