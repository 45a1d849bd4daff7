"""Training data: fonts, text, rendering, degradations and users' labelled pages."""
