"""Turns the inputs of tftpd.tfsm into packets for a TFTP server on this machine.

usage: python3 adapter.py PORT
"""

import socket
import struct
import sys

RRQ, DATA, ACK, ERROR = 1, 3, 4, 5
FILE_NOT_FOUND = 1
# A packet that tftpd-hpa passes over. If its port has closed, the system says so.
PROBE = bytes(4)
PAUSE = 0.1
PATIENCE = 50


class Transfer:
    """One download, from a port of its own."""

    def __init__(self) -> None:
        self.socket = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
        self.socket.settimeout(PAUSE)
        self.block = 0

    def start(self, port: int, name: str) -> str:
        request = struct.pack("!H", RRQ) + name.encode() + b"\0octet\0"
        for _ in range(PATIENCE):
            self.socket.sendto(request, ("127.0.0.1", port))
            if output := self.receive():
                return output
        sys.exit(f"no TFTP server answers on port {port}")

    def send(self, packet: bytes) -> str:
        if self.block == 0:
            return "gone"
        for probes in range(PATIENCE):
            try:
                self.socket.send(PROBE if probes else packet)
                if output := self.receive():
                    return output
            except ConnectionRefusedError:
                return "closed" if probes else "gone"
        return "silence"

    def receive(self) -> str | None:
        """The next packet that is not a repeated block, unless there is a pause."""
        while True:
            try:
                packet, server = self.socket.recvfrom(1024)
            except TimeoutError:
                return None
            kind, number = struct.unpack_from("!HH", packet)
            if kind == ERROR:
                return "not_found" if number == FILE_NOT_FOUND else f"error{number}"
            if kind == DATA and number > self.block:
                self.socket.connect(server)
                self.block = number
                return f"data{number}"


def main(port: int) -> None:
    transfer = Transfer()
    for line in sys.stdin:
        request = line.split()
        if request[-1] in ("reset", "read", "read_missing"):
            transfer.socket.close()
            transfer = Transfer()
        match request:
            case ["reset"]:
                answer = "ok"
            case ["input", "read"]:
                answer = transfer.start(port, "file")
            case ["input", "read_missing"]:
                answer = transfer.start(port, "missing")
            case ["input", "ack"]:
                answer = transfer.send(struct.pack("!HH", ACK, transfer.block))
            case ["input", "cancel"]:
                answer = transfer.send(struct.pack("!HHx", ERROR, 0))
            case _:
                sys.exit(f"a real server cannot do this: {line}")
        print(answer, flush=True)


if __name__ == "__main__":
    main(int(sys.argv[1]))
