"""Stateful streams: one model joined to the kernels."""
