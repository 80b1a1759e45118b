"""Networks that run by themselves, on the live page."""
