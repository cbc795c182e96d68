"""The inner loops of `auto`, which run as plain Python until `native` has machine code for them.

So that one text serves both ways, a kernel and its helpers keep to a small part of Python:

- Every argument is annotated as an int, a float, `Ints`, `Floats`, or a NamedTuple of these.
- An array is a bare pointer once compiled. It has no length and no negative indices, and a table is stored row by row.
- Nothing is allocated or raised, and every integer fits in 64 bits with its sign.
"""
