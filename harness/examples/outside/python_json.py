"""Python's json module as an outside parser.

quartet fuzz json --jsonl-command 'python3 harness/examples/outside/python_json.py'
"""
import json
import sys


def reply(text: str) -> dict[str, object]:
    """Add "at" and "expected" to an error to have those checked too."""
    try:
        return {"errors": [], "value": json.loads(text)}
    except ValueError as error:
        return {"errors": [{"message": str(error)}]}


for line in sys.stdin:
    print(json.dumps(reply(json.loads(line))), flush=True)
