#!/usr/bin/env bash
# Installs what is missing, builds, and runs every test. Arguments go to ctest.
# ICSWEEP_BUILD names another build folder, and ICSWEEP_CMAKE adds CMake options.
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"
cd "$project_root"

build=${ICSWEEP_BUILD:-build}
read -ra options <<<"${ICSWEEP_CMAKE:-}"
install_packages build test
build_in "$build" -DICSWEEP_REQUIRE_TESTS=ON "${options[@]}"
cd "$build"
# One more than the cores, since many tests spend their time waiting.
ctest --output-on-failure --parallel "$(($(nproc) + 1))" "$@"
