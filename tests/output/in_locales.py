"""Runs a program in locales whose decimal mark is a comma, and the Arabic mark of two bytes. It compiles them itself."""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

SKIP = 200

if not shutil.which("localedef"):
    sys.exit(SKIP)
with tempfile.TemporaryDirectory() as folder:
    for mark in ["002C", "066B"]:
        source = f'LC_NUMERIC\ndecimal_point "<U{mark}>"\nthousands_sep ""\ngrouping -1\nEND LC_NUMERIC\n'
        locale = Path(folder) / mark
        # The exit status only tells that the other categories are missing.
        subprocess.run(["localedef", "-c", "-f", "UTF-8", locale], input=source, text=True, capture_output=True, check=False)
        if not (locale / "LC_NUMERIC").exists():
            sys.exit(SKIP)
        subprocess.run([*sys.argv[1:], mark], env={**os.environ, "LOCPATH": folder}, cwd=folder, check=True)
