"""Recordings of samples, read and written a piece at a time: one file for each format."""
