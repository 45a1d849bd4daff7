"""Backbone, RPN, RoI pooling and head, put together."""

import keras
import tensorflow as tf

from abetka.detector.network import box_coding, head, roi_pooling, rpn
from abetka.detector.network.vgg16 import PRESETS, build_backbone

PROPOSAL_THRESHOLD = 0.08
PAIR_OBJECTNESS, PAIR_BACKGROUND = 0.4, 0.3


class FasterRCNN(keras.Model):
    engine = "detector"

    def __init__(
        self, shapes: str, preset: str = "slim", pooler: str = "crop", dropout: float = 0.0
    ) -> None:
        super().__init__(name="faster_rcnn")
        self.shapes, self.preset, self.pooler = shapes, preset, pooler
        sizes = PRESETS[preset]
        pooled_width = roi_pooling.ROWS * roi_pooling.COLUMNS * sizes.merged_width
        self.backbone = build_backbone(sizes)
        self.rpn = rpn.build_rpn(sizes.merged_width)
        self.head = head.build_head(pooled_width, sizes.head_width, len(shapes) + 1, dropout)
        self.built = True

    @property
    def architecture(self) -> dict[str, str]:
        return {"shapes": self.shapes, "preset": self.preset, "pooler": self.pooler}

    def propose(self, ink: tf.Tensor, training: bool = False) -> tuple[tf.Tensor, ...]:
        """Features, then each anchor's logit and offsets."""
        features = self.backbone(ink, training=training)
        return features, *rpn.split_outputs(self.rpn(features))

    def classify(
        self, features: tf.Tensor, images: tf.Tensor, boxes: tf.Tensor, training: bool = False
    ) -> head.HeadOutputs:
        pooled = roi_pooling.POOLERS[self.pooler](features, images, boxes)
        return head.split_outputs(*self.head(pooled, training=training))

    def detect(self, ink: tf.Tensor) -> dict[str, tf.Tensor]:
        """Every candidate character in one image `[1, H, W, 1]`, before suppression."""
        features, logits, offsets = self.propose(ink)
        scores = rpn.peak_scores(logits)
        places = tf.where(scores > PROPOSAL_THRESHOLD)
        proposals = rpn.proposals_at(places, offsets)
        found = self._describe(features, proposals)
        # Narrow letters that touch, such as `rt`, may get one strong proposal that fits neither.
        pairs = (tf.gather_nd(scores, places) > PAIR_OBJECTNESS) & (
            found["probabilities"][:, 0] > PAIR_BACKGROUND
        )
        x0, y0, x1, y1 = tf.unstack(tf.boolean_mask(found["cells"], pairs), axis=1)
        middle = (x0 + x1) / 2
        halves = tf.concat(
            [tf.stack([x0, y0, middle, y1], 1), tf.stack([middle, y0, x1, y1], 1)], 0
        )
        more = self._describe(features, halves)
        return {name: tf.concat([values, more[name]], 0) for name, values in found.items()}

    def _describe(self, features: tf.Tensor, proposals: tf.Tensor) -> dict[str, tf.Tensor]:
        # A spare region, since not every runtime can multiply matrices with no rows.
        proposals = tf.concat([proposals, [[0.0, 0.0, 1.0, 1.0]]], 0)
        outputs = self.classify(features, tf.zeros_like(proposals[:, 0]), proposals)
        described = {
            "proposals": proposals,
            "probabilities": tf.nn.softmax(outputs.class_logits),
            "cells": box_coding.decode(outputs.cell_offsets, proposals),
            "inks": box_coding.decode(outputs.ink_offsets, proposals),
            "word_starts": tf.sigmoid(outputs.word_start_logits),
        }
        return {name: values[:-1] for name, values in described.items()}
