"""Training the context network: `python -m abetka.training.context`."""
