"""Writes the generated parts of the bindings from the public headers. With --check it only tells whether they are up to date."""

from __future__ import annotations

import sys

sys.dont_write_bytecode = True
import fortran_writer  # noqa: E402
import python_writer  # noqa: E402
from headers import ROOT, Interface  # noqa: E402

COMMAND = "python3 src/bindings/generate.py"
NOTICE = f"Written from the headers by `{COMMAND}`. Edit those, not this file."


def main() -> str | int:
    interface = Interface()
    files = {
        "src/bindings/python/bvp4/_classes.py": python_writer.write(interface, NOTICE),
        "src/bindings/fortran/bvp4.F90": fortran_writer.write(interface, NOTICE),
    }
    stale = [name for name, text in files.items() if not (ROOT / name).exists() or (ROOT / name).read_text() != text]
    if "--check" in sys.argv:
        return f"The bindings have drifted from the headers ({', '.join(stale)}): run `{COMMAND}`" if stale else 0
    for name in stale:
        (ROOT / name).write_text(files[name])
    return 0


if __name__ == "__main__":
    sys.exit(main())
