#!/usr/bin/env bash
# Makes the README's figures again, with the program in build/.
set -euo pipefail
cd "$(dirname "$0")/.."
scratch=$(mktemp -d)
trap 'rm -r "$scratch"' EXIT

build/icsweep run jobs/roebel-table2.json -o "$scratch/cable.h5" --quiet
build/icsweep detail "$scratch/cable.h5" --case 1 -o "$scratch/detail.h5"
scripts/icsweep-plot "$scratch/detail.h5" -o docs/images/roebel.png --dpi 110
build/icsweep run jobs/strand-scatter.json -o "$scratch/scatter.h5" --quiet
scripts/icsweep-plot "$scratch/scatter.h5" -o docs/images/scatter.png --dpi 100
