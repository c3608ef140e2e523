"""Python's json module as an outside parser.

quartet fuzz json --jsonl-command 'python3 harness/examples/outside/python_json.py'
"""
import json
import sys


def errors(text: str) -> list[dict[str, str]]:
    """No error if the text is accepted. Add "at" and "expected" to have those checked too."""
    try:
        json.loads(text)
    except ValueError as error:
        return [{"message": str(error)}]
    return []


for line in sys.stdin:
    print(json.dumps({"errors": errors(json.loads(line))}), flush=True)
