"""Usage: run.py PROVIDED MODULE,... FILE...

Runs pytest on the files. Without one of the modules they are skipped, unless PROVIDED is 1 and `make test` should have installed it.
"""

import os
import sys
from importlib.util import find_spec

SKIP = 200

provided, needs, *files = sys.argv[1:]
if missing := [module for module in needs.split(",") if not find_spec(module)]:
    print(f"{sys.executable} lacks {', '.join(missing)}")
    sys.exit(1 if provided == "1" and os.environ.get("BVP4_TESTING") else SKIP)

import pytest  # noqa: E402

sys.exit(pytest.main(["-q", "--capture=sys", *files]))
