#!/usr/bin/env bash
# Makes the figures of the README and the manual again, with the program in build/.
set -euo pipefail
cd "$(dirname "$0")/.."
scratch=$(mktemp -d)
trap 'rm -r "$scratch"' EXIT

build/icsweep run jobs/graded-insert.json -o "$scratch/insert.h5" --quiet
scripts/icsweep-plot "$scratch/insert.h5" -o docs/images/insert.png --dpi 110
build/icsweep run jobs/roebel-table2.json -o "$scratch/cable.h5" --quiet
build/icsweep detail "$scratch/cable.h5" --case 1 -o "$scratch/detail.h5"
scripts/icsweep-plot "$scratch/detail.h5" -o docs/images/roebel.png --dpi 110
build/icsweep run jobs/strand-scatter.json -o "$scratch/scatter.h5" --quiet
scripts/icsweep-plot "$scratch/scatter.h5" -o docs/images/scatter.png --dpi 100
build/icsweep run jobs/toroid.json -o "$scratch/toroid.h5" --quiet
build/icsweep detail "$scratch/toroid.h5" --case 1 -o "$scratch/winding.h5"
scripts/icsweep-plot "$scratch/winding.h5" -o docs/images/winding.png --dpi 100

# The commands of docs/magnets.md, as they stand there.
root=$PWD
awk '/^```/ { on = /sh$/; next } on' docs/magnets.md >"$scratch/magnets.sh"
(cd "$scratch" && PATH="$root/build:$PATH" bash -eu magnets.sh)
scripts/icsweep-plot "$scratch/results/design.h5" -o docs/images/magnet.png --dpi 100
scripts/icsweep-plot "$scratch/design-detail.h5" --kind loadline -o docs/images/loadline.png --dpi 100
