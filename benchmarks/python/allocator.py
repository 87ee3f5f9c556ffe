"""Importing this keeps freed arrays in the heap. Every baseline does so.

Otherwise glibc returns each large array to the system, and on some virtual machines the page faults of getting it back
take three quarters of a small design.
"""
import ctypes
import platform

M_TRIM_THRESHOLD, M_MMAP_MAX = -1, -4

if platform.libc_ver()[0] == "glibc":
    ctypes.CDLL(None).mallopt(M_TRIM_THRESHOLD, 2**31 - 1)
    ctypes.CDLL(None).mallopt(M_MMAP_MAX, 0)
