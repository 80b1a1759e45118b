"""Kernels and the small classes that drive them. Nothing here knows a standard."""
