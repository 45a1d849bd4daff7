"""The CRNN + CTC line reader, for handwriting and badly degraded print."""
