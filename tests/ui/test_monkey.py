import subprocess
import sys
from pathlib import Path


def test_random_actions_cause_no_fault():
    monkey = Path(__file__).parents[2] / "benchmarks" / "monkey.py"
    done = subprocess.run(
        [sys.executable, monkey, "--actions", "250"], capture_output=True, text=True
    )
    assert done.returncode == 0, done.stdout + done.stderr
    assert int(done.stdout.split()[0]) >= 250  # it finishes the dialog that it is in
