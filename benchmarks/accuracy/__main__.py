"""Print the table of docs/accuracy.md.

python -m benchmarks.accuracy [DATA] [--only times energy]

DATA is the folder of public test data; VOLTPLAN_TEST_DATA if it is left out.
"""

import argparse
import os
import sys
from pathlib import Path

from benchmarks.accuracy import energy, hills, learning, rounds, spreads, times

PARTS = {
    "times": times.rows,
    "energy": energy.rows,
    "hills": hills.rows,
    "spreads": spreads.rows,
    "learning": learning.rows,
    "rounds": rounds.rows,
}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", nargs="?", type=Path, default=os.environ.get("VOLTPLAN_TEST_DATA"))
    parser.add_argument("--only", nargs="+", choices=PARTS, default=list(PARTS))
    args = parser.parse_args()
    if args.data is None:
        parser.error("give the folder of public test data, or set VOLTPLAN_TEST_DATA")
    print("| What | Cases | Result | Target | Met |\n|---|---|---|---|---|")
    missed = False
    for part in args.only:
        for row in PARTS[part](args.data):
            met = {True: "yes", False: "no", None: ""}[None if row.met is None else bool(row.met)]
            print(
                f"| {row.what} | {row.count:,} | {row.figure} | {row.target} | {met} |", flush=True
            )
            missed |= met == "no"
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
