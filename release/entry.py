"""Where the packaged program starts."""

import runpy
import sys
from pathlib import Path

from gui.launcher import main
from solver.cli import COMMANDS

# PyInstaller's hook tells Qt where its files are, and loads Qt to do so. build.spec takes it out
# of the start-up, so that only the window pays for it.
if len(sys.argv) == 1 or sys.argv[1] not in (*COMMANDS, "--version", "--help", "-h"):
    runpy.run_path(str(Path(__file__).with_name("pyi_rth_pyside6.py")))
sys.exit(main())
