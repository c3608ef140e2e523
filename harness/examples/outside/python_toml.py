"""Python's tomllib as an outside parser.

quartet fuzz toml.abnf --jsonl-command 'python3 harness/examples/outside/python_toml.py'
"""
import json
import sys
import tomllib


def reply(text: str) -> dict[str, object]:
    try:
        tomllib.loads(text)
    except ValueError as error:
        return {"errors": [{"message": str(error)}]}
    return {"errors": []}


for line in sys.stdin:
    print(json.dumps(reply(json.loads(line))), flush=True)
