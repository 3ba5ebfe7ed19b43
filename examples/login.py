"""A login that should behave as lockout.tfsm says, with its adapter. It has one mistake.

usage: tfsmc run lockout.tfsm --virtual-time -- python3 login.py
"""

import sys

MINUTE = 60


class Login:
    """The system under test. Its clock moves only when it is told to."""

    def __init__(self) -> None:
        self.misses = 0
        self.inside = False
        self.quiet = 0.0

    def handle(self, event: str) -> str:
        patience = 30 if self.inside else 14 if self.misses == 3 else 5
        if self.quiet >= patience * MINUTE:
            self.misses, self.inside = 0, False
        self.quiet = 0.0

        if self.inside:
            self.inside = event != "logout"
            return "ignored" if self.inside else "bye"
        if self.misses == 3:
            return "locked"
        if event == "good":
            self.misses, self.inside = 0, True
            return "welcome"
        if event == "bad":
            self.misses += 1
            return "locked" if self.misses == 3 else "denied"
        return "ignored"


login = Login()
for line in sys.stdin:
    request, _, argument = line.rstrip("\n").partition(" ")
    answer = "ok"
    if request == "reset":
        login = Login()
    elif request == "wait":
        login.quiet += float(argument)
    else:
        answer = login.handle(argument)
    print(answer, flush=True)
