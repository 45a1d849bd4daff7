"""The CRNN in Keras: convolutions, a bidirectional LSTM, and a class for every frame."""

import keras
import tensorflow as tf
from keras import layers

from abetka.detector.network.vgg16 import convolve
from abetka.reader.strips import HEIGHT

WIDTHS = (16, 32, 64, 64, 96, 128)
POOLS = {1: (2, 2), 3: (2, 1)}
FRAME_FEATURES = 192
LSTM_WIDTH = 128


class CRNN(keras.Model):
    """Class 0 is CTC's blank, and class `n` is shape `n - 1`. The space is a shape."""

    engine = "reader"

    def __init__(self, shapes: str, dropout: float = 0.0) -> None:
        super().__init__(name="crnn")
        self.shapes = shapes
        ink = keras.Input((HEIGHT, None, 1))
        frames = _frames(ink, dropout)
        both = layers.Dropout(dropout)(layers.Concatenate()([frames, _context(frames)]))
        mixed = layers.Dense(FRAME_FEATURES, activation="relu", name="mixed")(both)
        classes = layers.Dense(len(shapes) + 1, dtype="float32", name="class_out")(mixed)
        self.network = keras.Model(ink, classes)
        self.built = True

    @property
    def architecture(self) -> dict[str, str]:
        return {"shapes": self.shapes}

    def logits(self, ink: tf.Tensor, training: bool = False) -> tf.Tensor:
        """Ink `[B, HEIGHT, W, 1]` to `[B, W / FRAME_WIDTH, classes]`."""
        return self.network(ink, training=training)

    def detect(self, ink: tf.Tensor) -> dict[str, tf.Tensor]:
        return {"probabilities": tf.nn.softmax(self.logits(ink))[0]}


def _frames(x: tf.Tensor, dropout: float) -> tf.Tensor:
    for index, width in enumerate(WIDTHS):
        kernel, stride = (3, 1) if index else (5, 2)
        name = f"block1_conv{index + 1}"
        x = convolve(x, width, name, normalise=True, kernel=kernel, stride=stride)
        x = layers.MaxPooling2D(POOLS[index])(x) if index in POOLS else x
    # Each column of the map becomes one frame.
    x = layers.Reshape((1, -1, x.shape[1] * x.shape[3]))(layers.Permute((2, 1, 3))(x))
    x = convolve(layers.Dropout(dropout)(x), FRAME_FEATURES, "frames", normalise=True, kernel=1)
    for index in range(2):
        nearby = convolve(x, FRAME_FEATURES, f"nearby{index}", normalise=True, kernel=(1, 5))
        x += layers.Dropout(dropout)(nearby)
    return layers.Reshape((-1, FRAME_FEATURES))(x)


def _context(frames: tf.Tensor) -> tf.Tensor:
    """The LSTM takes frames two at a time: on a CPU its steps cost as much as all convolutions."""
    pairs = layers.Reshape((-1, 2 * FRAME_FEATURES))(frames)
    pairs = layers.Dense(FRAME_FEATURES, name="pairs")(pairs)
    lstm = layers.LSTM(LSTM_WIDTH, return_sequences=True, dtype="float32")
    context = layers.Bidirectional(lstm, dtype="float32")(pairs)
    return layers.Reshape((-1, 2 * LSTM_WIDTH))(layers.Concatenate()([context, context]))
