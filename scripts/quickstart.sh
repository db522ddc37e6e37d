#!/usr/bin/env bash
# Installs what is missing, builds, and solves the paper's Roebel cable under mpirun.
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"
cd "$project_root"

install_packages build
build_in build
mpirun -np 2 --oversubscribe build/icsweep run jobs/roebel-table2.json --force
