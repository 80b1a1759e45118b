"""Recordings, user tables, link files and sockets."""
