"""Turns the inputs of redis.tfsm into commands for a Redis on this machine."""

import argparse
import os
import socket
import sys
import time

PATIENCE = 10


def connect(port: int) -> socket.socket:
    """Waits for a server that is still starting."""
    for _ in range(PATIENCE * 10):
        try:
            return socket.create_connection(("127.0.0.1", port), PATIENCE)
        except ConnectionRefusedError:
            time.sleep(0.1)
    sys.exit(f"no Redis listens on port {port}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("port", type=int)
    parser.add_argument("--ttl", type=int, default=2000, help="in milliseconds")
    parser.add_argument(
        "--sliding", action="store_true", help="a fault: `get` restarts the time"
    )
    options = parser.parse_args()

    key, ttl = f"tfsmc:{os.environ.get('TFSMC_JOB', '1')}", options.ttl
    commands = {
        "set": f"SET {key} 1",
        "set_px": f"SET {key} 1 PX {ttl}",
        "set_keepttl": f"SET {key} 1 KEEPTTL",
        "get": f"GET {key}",
        "incr": f"INCR {key}",
        "pexpire": f"PEXPIRE {key} {ttl}",
        "persist": f"PERSIST {key}",
        "del": f"DEL {key}",
    }
    server = connect(options.port)
    replies = server.makefile()

    def call(command: str) -> str:
        server.sendall(f"{command}\r\n".encode())
        reply = replies.readline().rstrip() or sys.exit("Redis has hung up")
        if reply.startswith("$") and reply != "$-1":
            replies.readline()
            return "value"
        if reply.startswith(":") and command.startswith("INCR"):
            return "number"
        return {"+OK": "ok", "$-1": "nil", ":0": "no", ":1": "yes"}.get(reply, reply)

    for line in sys.stdin:
        match line.split():
            case ["reset"]:
                call(commands["del"])
                answer = "ok"
            case ["input", name] if name in commands:
                if name == "get" and options.sliding:
                    call(f"PEXPIRE {key} {ttl} XX")
                answer = call(commands[name])
            case ["poll"]:
                answer = ""
            case _:
                sys.exit(f"a real server cannot do this: {line}")
        print(answer, flush=True)


if __name__ == "__main__":
    main()
