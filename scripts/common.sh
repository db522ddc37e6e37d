# Set-up shared by the project's scripts. Source it from bash.
# shellcheck shell=bash

project_root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

# The Debian packages of each group.
packages_for() {
    case $1 in
    build) echo gcc g++ make cmake libopenmpi-dev openmpi-bin libhdf5-openmpi-dev libcjson-dev libmuparser-dev libcminpack-dev libnlopt-dev libutf8proc-dev libzip-dev libexpat1-dev libgmsh-dev libsuitesparse-dev python3-h5py python3-matplotlib python3-xarray ;;
    test) echo git file dpkg-dev pkg-config python3-jsonschema gmsh procps iproute2 time libcmocka-dev python3-pytest python3-numpy python3-scipy python3-pandas python3-pip octave python3-netcdf4 python3-h5netcdf python3-openpyxl python3-meshio ;;
    fuzz) echo clang libclang-rt-dev ;;
    mpich) echo mpich libmpich-dev libhdf5-mpich-dev ;;
    slurm) echo slurmctld slurmd slurm-client munge ;;
    ci) echo ccache clang-format clang-tidy shellcheck flake8 mypy gcc-aarch64-linux-gnu libc6-dev-arm64-cross ;;
    benchmark) echo time python3-numpy python3-h5py octave libopenblas0-pthread freefem++ ;;
    esac
}

# Installs what the named groups lack. Where it cannot, it lists them and lets the build try.
install_packages() {
    local group package missing=() as_root=()
    for group in "$@"; do
        for package in $(packages_for "$group"); do
            dpkg-query -W -f '${Status}\n' "$package" 2>/dev/null | grep -q 'ok installed' || missing+=("$package")
        done
    done
    ((${#missing[@]})) || return 0
    ((EUID == 0)) || as_root=(sudo)
    if ! command -v apt-get >/dev/null || { ((EUID != 0)) && ! command -v sudo >/dev/null; }; then
        echo "Cannot install packages here. Install or load your system's equivalents of these Debian ones:" >&2
        printf '  %s\n' "${missing[@]}" >&2
        return 0
    fi
    echo "Installing: ${missing[*]}"
    "${as_root[@]}" apt-get update -qq
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}"
}

# build_in FOLDER [cmake options]
build_in() {
    cmake -S "$project_root" -B "$@" --log-level=WARNING --no-warn-unused-cli -DCMAKE_RULE_MESSAGES=OFF
    cmake --build "$1" --parallel "$(nproc)"
}

# Prints a Python that imports the named modules: the first on PATH may not see the system's packages.
python_with() {
    local python
    for python in python3 /usr/bin/python3; do
        if "$python" -c "import $1" 2>/dev/null; then
            command -v "$python"
            return
        fi
    done
    echo "No Python here can import $1" >&2
    return 1
}

if ((EUID == 0)); then
    export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
fi
