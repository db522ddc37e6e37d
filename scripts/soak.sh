#!/usr/bin/env bash
# usage: scripts/soak.sh [KILLS] [--seed N]
# Kills runs at random moments, 1,000 times by default, and checks the result file after each.
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"
cd "$project_root"

install_packages build test
build_in build
exec "$(python_with h5py)" scripts/soak.py build/icsweep "$@"
