# SPDX-License-Identifier: MIT
"""One line of `make bench`."""


def show(measure, ours, peer, theirs, most=None, least=None):
    ratio = ours / theirs
    target = f"≤ {most:.2g}" if most else f"≥ {least:.2g}" if least else ""
    missed = (most and ratio > most) or (least and ratio < least)
    print(f"{measure:32}{ours:12.1f}  {peer:16}{theirs:12.1f}  ratio {ratio:6.2f}  "
          f"{target and ('MISSES ' if missed else 'meets ')}{target}", flush=True)
