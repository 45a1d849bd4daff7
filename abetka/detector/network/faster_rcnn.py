"""Backbone, RPN, RoI pooling and head, put together."""

import keras
import tensorflow as tf

from abetka.detector.network import box_coding, head, roi_pooling, rpn
from abetka.detector.network.vgg16 import PRESETS, build_backbone

PROPOSAL_THRESHOLD = 0.08


class FasterRCNN(keras.Model):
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
        outputs = self.classify(features, places[:, 0], proposals)
        return {
            "proposals": proposals,
            "objectness": tf.gather_nd(scores, places),
            "probabilities": tf.nn.softmax(outputs.class_logits),
            "cells": box_coding.decode(outputs.cell_offsets, proposals),
            "inks": box_coding.decode(outputs.ink_offsets, proposals),
            "word_starts": tf.sigmoid(outputs.word_start_logits),
        }
