"""The Faster R-CNN that finds and names characters."""
