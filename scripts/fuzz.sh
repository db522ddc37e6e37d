#!/usr/bin/env bash
# usage: scripts/fuzz.sh [SECONDS [TARGET ...]]
# Runs the libFuzzer targets (sweep, table, units, mesh) under the sanitizers, for ten minutes each by default.
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"
cd "$project_root"

seconds=${1:-600}
targets=("${@:2}")
((${#targets[@]})) || targets=(sweep table units mesh)
install_packages build test fuzz
CC=clang CXX=clang++ build_in build-fuzz -DICSWEEP_FUZZ=ON

cd build-fuzz
mkdir -p corpus/{sweep,table,units,mesh}
cp ../jobs/*.json corpus/sweep/
head -n 45 ../jobs/materials/synthetic-tape.csv >corpus/table/long
printf 'Ic (A)\nB (T) \\ angle (deg);0;45;90\n0;9,5;9,5;9,5\n1;3;4;5\n' >corpus/table/matrix
printf 'T\tB\tangle\tJc\nK\tmT\tdeg\tMA/cm2\n65\t0\t0\t5\n65\t100\t30\t3\n77\t0\t0\t2\n77\t"90"\t10\t1\n' >corpus/table/units
for format in msh22 msh41; do
    gmsh -2 -clscale 9 -v 0 -format "$format" ../jobs/meshes/twin-core.geo -o "corpus/mesh/$format.msh"
done
printf '4.75e0 MA/cm^2' >corpus/units/density
printf -- '-196.15 °C' >corpus/units/temperature

for target in "${targets[@]}"; do
    if ! "tests/fuzz/fuzz_$target" "corpus/$target" -max_total_time="$seconds" -max_len=4096 -timeout=25 \
        -rss_limit_mb=4096 >"$target.log" 2>&1; then
        tail -n 60 "$target.log"
        exit 1
    fi
    echo "$target: $(tail -n 1 "$target.log")"
done
