"""The article numbers on a receipt, whose last digit checks the other twelve (EAN-13)."""

import re
from collections.abc import Iterator, Sequence

from abetka.language.readings import PLAUSIBLE, Choices
from abetka.layout.spans import Span

WEIGHTS = (1, 3) * 6 + (1,)
FEWEST_VALID, VALID_SHARE = 2, 0.35
"""A tenth of any numbers pass the check, so only a page on which far more do holds barcodes."""
_CODE = re.compile("[0-9]{13}")


def checked_digits(
    lines: Sequence[Span], choices: Sequence[Choices]
) -> Iterator[tuple[int, tuple[str, float]]]:
    """For each code that fails, the character whose runner-up is likeliest to make it pass."""
    codes = [
        token
        for line in lines
        for token in line.tokens
        if len(token.members) == len(WEIGHTS) and _CODE.fullmatch(token.text)
    ]
    failing = [token for token in codes if not _passes(token.text)]
    if len(codes) - len(failing) < max(FEWEST_VALID, VALID_SHARE * len(codes)):
        return
    for token in failing:
        mends = [
            (index, (digit, probability))
            for place, index in enumerate(token.members)
            for digit, probability in choices[index]
            if probability > PLAUSIBLE
            and _passes(token.text[:place] + digit + token.text[place + 1 :])
        ]
        yield from sorted(mends, key=lambda mend: -mend[1][1])[:1]


def _passes(code: str) -> bool:
    products = (int(digit) * weight for digit, weight in zip(code, WEIGHTS, strict=True))
    return bool(_CODE.fullmatch(code)) and sum(products) % 10 == 0
