"""Plays the device of mosquitto.tfsm, and a watcher, for a broker on this machine."""

import argparse
import contextlib
import os
import socket
import struct
import sys
import time

# The first bytes of MQTT 3.1.1's packets.
CONNECT, CONNACK, PUBLISH, PUBACK = 0x10, 0x20, 0x30, 0x40
SUBSCRIBE, SUBACK, PINGREQ, PINGRESP, DISCONNECT = 0x82, 0x90, 0xC0, 0xD0, 0xE0
QOS_1, CLEAN_SESSION, HAS_WILL = 0x02, 0x02, 0x04
PACKET_ID = b"\0\1"
NAMES = {
    PINGRESP: "pong",
    PUBACK: "puback",
    PUBLISH: "message",
    PUBLISH | QOS_1: "message",
    None: "none",
}
PATIENCE = 10


def text(string: str) -> bytes:
    return struct.pack("!H", len(string)) + string.encode()


def dial(port: int) -> socket.socket:
    """Waits for a broker that is still starting."""
    for _ in range(PATIENCE * 10):
        try:
            return socket.create_connection(("127.0.0.1", port), PATIENCE)
        except ConnectionRefusedError:
            time.sleep(0.1)
    sys.exit(f"no broker listens on port {port}")


class Client:
    """A connection that subscribes to its own name. All packets are under 128 bytes."""

    def __init__(self, port: int, name: str, keep_alive: int, will: str = "") -> None:
        self.socket = dial(port)
        self.socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self.stream = self.socket.makefile("rb")
        flags = CLEAN_SESSION | (HAS_WILL if will else 0)
        header = text("MQTT") + struct.pack("!BBH", 4, flags, keep_alive)
        last_words = text(will) + text("will") if will else b""
        self.send(CONNECT, header + text(name) + last_words)
        self.send(SUBSCRIBE, PACKET_ID + text(name) + b"\1")
        if (self.receive(), self.receive()[0]) != ((CONNACK, b"\0\0"), SUBACK):
            sys.exit(f"the broker has refused {name}")

    def send(self, kind: int, body: bytes = b"") -> None:
        with contextlib.suppress(ConnectionError):  # `receive` will tell
            self.socket.sendall(bytes([kind, len(body)]) + body)

    def receive(self) -> tuple[int | None, bytes]:
        """The next packet, or None if the broker has closed the connection."""
        with contextlib.suppress(ConnectionError):
            if header := self.stream.read(2):
                return header[0], self.stream.read(header[1])
        return None, b""

    def hang_up(self) -> None:
        """Returns once the broker has closed its end too."""
        with contextlib.suppress(OSError):
            self.socket.shutdown(socket.SHUT_WR)
        while self.receive()[0]:
            pass


class Bench:
    def __init__(self, port: int, keep_alive: int, acknowledge: bool) -> None:
        self.port, self.keep_alive, self.acknowledge = port, keep_alive, acknowledge
        job = os.environ.get("TFSMC_JOB", "1")
        self.name, self.will = f"device{job}", f"watcher{job}"
        self.watcher = Client(port, self.will, keep_alive=0)
        self.device = Client(port, self.name, keep_alive, self.will)
        self.unreported: list[str] = []

    def wills(self) -> list[str]:
        """The new ones. The pong comes behind all that the broker has sent so far."""
        self.watcher.send(PINGREQ)
        wills = []
        while (kind := self.watcher.receive()[0]) == PUBLISH:
            wills.append("will")
        if kind != PINGRESP:
            sys.exit("the broker has dropped the watcher")
        return wills

    def reset(self) -> str:
        self.input("drop")
        self.unreported.clear()
        return "ok"

    def poll(self) -> str:
        self.unreported += self.wills()
        return self.unreported.pop(0) if self.unreported else ""

    def input(self, name: str) -> str:
        # A will that is already there is not this input's output.
        self.unreported += self.wills()
        match name:
            case "connect":
                old = self.device
                self.device = Client(self.port, self.name, self.keep_alive, self.will)
                old.hang_up()
                return "+".join([*self.wills(), "connack"])
            case "drop":
                self.device.hang_up()
                return "+".join(self.wills()) or "none"
            case "disconnect":
                # A will that follows is left for `poll`: the time may just have run out.
                self.device.send(DISCONNECT)
                self.device.hang_up()
                return "none"
            case "ping":
                self.device.send(PINGREQ)
            case "publish":
                self.device.send(PUBLISH | QOS_1, text("readings") + PACKET_ID)
            case "deliver" if self.acknowledge:
                self.watcher.send(PUBLISH | QOS_1, text(self.name) + PACKET_ID)
                self.watcher.receive()
            case "deliver":
                self.watcher.send(PUBLISH, text(self.name))
            case _:
                sys.exit(f"there is no input `{name}`")
        kind, body = self.device.receive()
        if kind == PUBLISH | QOS_1:
            self.device.send(PUBACK, body[-2:])
        return NAMES.get(kind, f"packet {kind}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("port", type=int)
    parser.add_argument("--keep-alive", type=int, default=6, help="in seconds")
    parser.add_argument(
        "--acknowledge",
        action="store_true",
        help="a fault: the device answers a delivery, which restarts the time",
    )
    options = parser.parse_args()
    bench = Bench(options.port, options.keep_alive, options.acknowledge)
    for line in sys.stdin:
        match line.split():
            case ["reset"]:
                answer = bench.reset()
            case ["poll"]:
                answer = bench.poll()
            case ["input", name]:
                answer = bench.input(name)
            case _:
                sys.exit(f"a real server cannot do this: {line}")
        print(answer, flush=True)


if __name__ == "__main__":
    main()
