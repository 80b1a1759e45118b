"""Error rate against a parameter."""
