"""Running the quarterly flow as a script would, in a process of its own."""

import json
import subprocess
import sys

TRIGGER = """
import json, sys
from flows.quarterly import quarterly_flow
for parameters in json.loads(sys.argv[1]):
    state = quarterly_flow(**parameters, return_state=True)
    print(json.dumps([state.type.value, state.name, state.message]))
"""


def trigger(*parameters):
    command = [sys.executable, "-P", "-c", TRIGGER, json.dumps(parameters, default=str)]
    done = subprocess.run(command, capture_output=True, text=True, timeout=300)
    assert done.returncode == 0, done.stderr
    return [json.loads(line) for line in done.stdout.splitlines()]
