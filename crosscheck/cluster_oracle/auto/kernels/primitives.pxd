# What the names of primitives.py are in C.

from libc.stdint cimport int64_t, uint64_t

ctypedef void Void
ctypedef int64_t Int
ctypedef Int[::1] Ints
ctypedef double[::1] Floats

cdef enum:
    NONE = -1

cdef extern from "<math.h>" nogil:
    double exp(double)

cdef extern from * nogil:
    int __builtin_ctzll(uint64_t)
    int __builtin_popcountll(uint64_t)

cdef inline Int bit(Int position) noexcept nogil:
    return <Int>(<uint64_t>1 << (position & 63))

cdef inline Int lowest_bit(Int word) noexcept nogil:
    return __builtin_ctzll(word)

cdef inline Int bit_count(Int word) noexcept nogil:
    return __builtin_popcountll(word)
