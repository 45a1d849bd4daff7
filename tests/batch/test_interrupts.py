import signal

import pytest

from abetka.batch import pool


def test_an_interrupt_waits_until_a_task_is_handed_over():
    before, handed_over = signal.signal(signal.SIGTERM, signal.default_int_handler), False
    try:
        with pytest.raises(KeyboardInterrupt), pool._uninterrupted():
            signal.raise_signal(signal.SIGTERM)
            handed_over = True
        assert handed_over and signal.getsignal(signal.SIGTERM) is signal.default_int_handler
    finally:
        signal.signal(signal.SIGTERM, before)
