"""The Faster R-CNN in Keras. Only training imports this package.

Shapes: B images of H×W pixels, C feature channels, R regions, K classes with the background.
"""
