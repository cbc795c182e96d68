"""`python -m cluster_oracle.auto` says whether the kernels are compiled."""

from .kernels.compiled import REMEDY, are_compiled

if __name__ == "__main__":
    print(
        "auto's kernels are compiled" if are_compiled() else f"auto's kernels are not compiled; to mend that, {REMEDY}"
    )
