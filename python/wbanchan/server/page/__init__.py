"""The live page: a web server on a thread of its own, and the view that it shows."""
