"""The CRNN in Keras: convolutions, a bidirectional LSTM, and a class for every frame."""

import keras
import tensorflow as tf
from keras import layers

from abetka.detector.network.vgg16 import convolve
from abetka.reader.strips import HEIGHT

WIDTHS = (16, 32, 64, 64, 96, 128)
POOLS = {1: (2, 2), 3: (2, 1)}
RESIDUALS = {3: 1, 5: 2}
"""How many residual layers follow these convolutions in a deep network."""
FRAME_FEATURES = 192
PAIR_FEATURES = 256
LSTM_WIDTH = 128


class CRNN(keras.Model):
    """Class 0 is CTC's blank, and class `n` is shape `n - 1`. The space is a shape.

    `own_text` is what its user has taught it, which the beam's language model is made from.
    Weights that do not say that they are `deep` have no residual layers in the map.
    """

    engine = "reader"

    def __init__(
        self, shapes: str, own_text: str = "", dropout: float = 0.0, deep: bool = False
    ) -> None:
        super().__init__(name="crnn")
        self.shapes, self.own_text, self.deep = shapes, own_text, deep
        ink = keras.Input((HEIGHT, None, 1))
        frames = _frames(ink, dropout, deep)
        own = layers.Dense(FRAME_FEATURES, name="own")(_as_sequence(frames))
        mixed = layers.Activation("relu")(own + _context(frames, dropout))
        classes = layers.Dense(len(shapes) + 1, dtype="float32", name="class_out")(mixed)
        self.network = keras.Model(ink, classes)
        self.built = True

    @property
    def architecture(self) -> dict[str, str | bool]:
        return {"shapes": self.shapes, "own_text": self.own_text, "deep": self.deep}

    def logits(self, ink: tf.Tensor, training: bool = False) -> tf.Tensor:
        """Ink `[B, HEIGHT, W, 1]` to `[B, W / FRAME_WIDTH, classes]`."""
        return self.network(ink, training=training)

    def detect(self, ink: tf.Tensor) -> dict[str, tf.Tensor]:
        return {"probabilities": tf.nn.softmax(self.logits(ink))[0]}


def _frames(x: tf.Tensor, dropout: float, deep: bool) -> tf.Tensor:
    for index, width in enumerate(WIDTHS):
        kernel, stride = (3, 1) if index else (5, 2)
        name = f"block1_conv{index + 1}"
        x = convolve(x, width, name, normalise=True, kernel=kernel, stride=stride)
        for extra in range(deep * RESIDUALS.get(index, 0)):
            x += convolve(x, width, f"residual{index + 1}_{extra + 1}", normalise=True)
        x = layers.MaxPooling2D(POOLS[index])(x) if index in POOLS else x
    x = layers.SpatialDropout2D(dropout / 2)(x)
    # Each column of the map becomes one frame.
    x = layers.Reshape((1, -1, x.shape[1] * x.shape[3]))(layers.Permute((2, 1, 3))(x))
    x = convolve(x, FRAME_FEATURES, "frames", normalise=True, kernel=1)
    x = _with_neighbours(x, "nearby", dropout)
    return _with_neighbours(x, "residual_nearby", dropout) if deep else x


def _with_neighbours(x: tf.Tensor, name: str, dropout: float) -> tf.Tensor:
    return x + layers.Dropout(dropout)(
        convolve(x, x.shape[-1], name, normalise=True, kernel=(1, 5))
    )


def _as_sequence(x: tf.Tensor) -> tf.Tensor:
    return layers.Reshape((-1, x.shape[-1]))(x)


def _context(frames: tf.Tensor, dropout: float) -> tf.Tensor:
    """Works on frames two at a time, since on a CPU the LSTM's steps are dear."""
    pairs = layers.Reshape((1, -1, 2 * FRAME_FEATURES))(frames)
    pairs = convolve(pairs, PAIR_FEATURES, "pairs", normalise=True, kernel=1)
    for index in range(2):
        pairs = _with_neighbours(pairs, f"farther{index}", dropout)
    pairs = _as_sequence(pairs)
    lstm = layers.LSTM(LSTM_WIDTH, return_sequences=True, dtype="float32")
    whole = layers.Bidirectional(lstm, dtype="float32")(
        layers.Dense(LSTM_WIDTH, name="narrow")(pairs)
    )
    both = layers.Dropout(dropout)(layers.Concatenate()([pairs, whole]))
    return layers.Reshape((-1, FRAME_FEATURES))(layers.Dense(2 * FRAME_FEATURES, name="wide")(both))
