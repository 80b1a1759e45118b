"""Reference radios, to send through the channels."""
