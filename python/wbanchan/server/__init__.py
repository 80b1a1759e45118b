"""A channel emulator between ZeroMQ peers, with no flowgraph."""
