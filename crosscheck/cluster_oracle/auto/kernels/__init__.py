"""The inner loops of `auto`. Each is one Python file, which Cython compiles at installation, or which runs as it is.

So that one text serves both ways, a kernel keeps to a small part of Python:

- Its types are `Int`, `float`, `Ints`, `Floats`, and dataclasses of these. Cython infers those of local variables.
- Its helpers are C functions that run without Python's lock, so they allocate nothing and raise nothing. One that
  returns nothing says `Void`, since `None` is a Python object.
- A compiled index is not checked and cannot be negative. A table is stored row by row.
- A compiled integer has 64 bits and wraps in silence, so each file states the range within which none does.
  A literal may have only 32, so write `bit(v)` and not `1 << v`.
"""

from .compiled import build_folder

__path__.insert(0, str(build_folder()))  # so a compiled kernel, if there is one, is found before its source
