"""Seeing what was read: overlays, the HTML report and the local app."""
