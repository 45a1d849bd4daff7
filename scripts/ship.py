"""Put training runs' models, and a fresh lexicon, into the package, and renew the checksums.

python scripts/ship.py [RUN_FOLDER]... [--lexicon]
"""

import hashlib
import shutil
import sys
from pathlib import Path

from abetka import models
from abetka.datasets import word_lists
from abetka.language import lexicon
from abetka.training import export, weights


def main(arguments: list[str]) -> None:
    if "--lexicon" in arguments:
        lists = word_lists.zipfs(), word_lists.names(), word_lists.loans()
        lexicon.build(models.FOLDER / lexicon.FILE, *lists)
    for run in (Path(argument) for argument in arguments if argument != "--lexicon"):
        (engine,) = {path.name.partition(".")[0] for path in run.glob("*.onnx")}
        keras_file = models.FOLDER / f"{engine}.weights.h5"
        if engine == "reader":
            # Rounded, its two files add half as much to the wheel.
            weights.write_rounded(run / weights.BEST, keras_file)
            export.export(keras_file, models.FOLDER)
        else:
            shutil.copy(run / weights.BEST, keras_file)
            for name in models.ONNX_FILES[engine].values():
                shutil.copy(run / name, models.FOLDER / name)
    suffixes = (".onnx", ".h5", ".marisa", ".npz")
    shipped = sorted(path for path in models.FOLDER.iterdir() if path.suffix in suffixes)
    sums = (f"{hashlib.sha256(path.read_bytes()).hexdigest()}  {path.name}\n" for path in shipped)
    models.CHECKSUMS.write_text("".join(sums))


if __name__ == "__main__":
    main(sys.argv[1:])
