"""`python -m cluster_oracle.auto` compiles the inner loops now, so that no later run has to."""

import sys

from .native import compile_all
from .native.library import LIBRARY

if __name__ == "__main__":
    compile_all()
    for warning in LIBRARY.warnings:
        print(warning, file=sys.stderr)
