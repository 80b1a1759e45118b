"""The models, measured against theory and published figures."""
