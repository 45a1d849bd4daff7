"""The optimisers that `--optimizer` names."""

import keras
import tensorflow as tf

from abetka.training.settings import Settings


class ConvolutionalMuon(keras.optimizers.Muon):
    """Keras's Muon leaves convolutions to Adam. This one treats their kernels as matrices."""

    def _should_use_adamw(self, variable: keras.Variable) -> bool:
        return (
            len(variable.shape) < 2 or "_out/" in variable.path or "block1_conv1" in variable.path
        )

    def zeropower_via_newtonschulz5(self, x: tf.Tensor, steps: int) -> tf.Tensor:
        dtype = keras.config.dtype_policy().compute_dtype
        matrix = tf.cast(tf.reshape(x / (tf.norm(x) + 1e-9), [-1, x.shape[-1]]), dtype)
        tall = matrix.shape[0] > matrix.shape[1]
        for _ in range(steps):
            gram = tf.matmul(matrix, matrix, transpose_a=tall, transpose_b=not tall)
            change = self.muon_b * gram + self.muon_c * (gram @ gram)
            matrix = self.muon_a * matrix + (matrix @ change if tall else change @ matrix)
        return tf.reshape(tf.cast(matrix, x.dtype), x.shape)

    def lr_adjust(self, x: tf.Tensor) -> tf.Tensor:
        longer_side = max(x.shape[:-1].num_elements(), x.shape[-1])
        return x * (longer_side**0.5 * self.rms_rate)


def make_optimizer(settings: Settings, model: keras.Model) -> keras.optimizers.Optimizer:
    common = {"weight_decay": settings.weight_decay, "global_clipnorm": settings.clip or None}
    if settings.optimizer == "muon":
        optimizer = ConvolutionalMuon(adam_weight_decay=settings.weight_decay, **common)
    elif settings.optimizer == "adam":
        optimizer = keras.optimizers.Adam(beta_2=0.99, **common)
    else:
        optimizer = keras.optimizers.SGD(momentum=0.9, nesterov=True, **common)
    optimizer.exclude_from_weight_decay(var_names=["bias", "gamma", "beta"])
    optimizer.build(model.trainable_variables)
    return optimizer
