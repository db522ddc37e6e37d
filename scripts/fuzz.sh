#!/usr/bin/env bash
# usage: scripts/fuzz.sh [SECONDS [TARGET ...]]
# Runs the libFuzzer targets (sweep, table, workbook, units, mesh, coils) under the sanitizers,
# for ten minutes each by default.
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"
cd "$project_root"

seconds=${1:-600}
targets=("${@:2}")
((${#targets[@]})) || targets=(sweep table workbook units mesh coils)
install_packages build test fuzz
CC=clang CXX=clang++ build_in build-fuzz -DICSWEEP_FUZZ=ON

cd build-fuzz
mkdir -p corpus/{sweep,table,workbook,units,mesh,coils}
cp ../jobs/*.json corpus/sweep/
head -n 45 ../jobs/materials/synthetic-tape.csv >corpus/table/long
printf 'Ic (A)\nB (T) \\ angle (deg);0;45;90\n0;9,5;9,5;9,5\n1;3;4;5\n' >corpus/table/matrix
printf 'T\tB\tangle\tJc\nK\tmT\tdeg\tMA/cm2\n65\t0\t0\t5\n65\t100\t30\t3\n77\t0\t0\t2\n77\t"90"\t10\t1\n' >corpus/table/units
printf 'µ₀H （10⁻³ T）,θ from ab (°; 90 = B∥c),log Jc x 10^6 at 77 K (MA/cm²),𝘯,Ic/Ic0\n0,0,-6,20,1\n900,45,-6.2,18,.5\n' >corpus/table/headings
printf 'Field,Ic,Ic\nT,A,A\n,0 deg,B⊥c\n0,200,200\n1,90,140\n' >corpus/table/origin
printf ',Ic (A),Ic (A)\nangle_deg,0,90\nB_T,,\n0,200,200\n1,90,140\n' >corpus/table/pandas
printf '0 deg,,90 deg,\nB (T),Ic (A),B (T),Ic (A)\n0.1,190,0.2,195\n1,90,0.9,140\n2,60,,\n' >corpus/table/curves
printf 'Bpar (T),Bperp (T),Jc (A/m2)\n0,0,3e10\n0,1,2e10\n1,0,2.5e10\n1,1,1.9e10\n-1,0,2e10\n-1,1,1e10\n' >corpus/table/components
printf '%% Grid\n%% B (T)\n0 1\n%% angle (deg)\n0 90\n%% Data\n%% Ic (A)\n200 90\n200 140\n' >corpus/table/grid
printf '%% Applied field (T)    Critical current (A)\n0    200\n1    90\n' >corpus/table/blanks
"$(python_with openpyxl)" -c "import openpyxl
book = openpyxl.Workbook()
for row in ['B (T)', 'Ic (A)'], [0, 200], [1, 90]:
    book.active.append(row)
book.save('corpus/table/book.xlsx')"
printf '%s\0' '<w><sheet name="77 K" state="visible" r:id="1"/></w>' \
    '<r><Relationship Id="1" Type="/worksheet" Target="sheet.xml"/><Relationship Type="/sharedStrings" Target="/xl/strings.xml"/></r>' \
    '<s><si><t>B_x000D_</t><vertAlign val="superscript"/><t>2</t><rPh><t>b</t></rPh></si></s>' \
    '<s><row r="2"><c r="B2" t="s"><v>0</v></c><c t="inlineStr"><t>"Ic"</t></c></row><row><c><f/><v>1.125</v></c></row></s>' \
    >corpus/workbook/parts
for format in msh22 msh41; do
    gmsh -2 -clscale 9 -v 0 -format "$format" ../jobs/meshes/twin-core.geo -o "corpus/mesh/$format.msh"
    variant=0
    for options in "-bin" "-bin -part 2 -save_parametric" "-part 2 -string Mesh.RecombineAll=1;"; do
        read -ra words <<<"$options"
        gmsh -2 -clscale 9 -v 0 -format "$format" "${words[@]}" ../jobs/meshes/twin-core.geo \
            -o "corpus/mesh/$format-$((++variant)).msh"
    done
done
printf 'H (kA/m);B\n;mT\n0,1;500\n1;1400\n100;2100\n' >corpus/mesh/bh-headed
printf '# steel\n0 0\n1.4 1000\n1.9 2e4\n2.1 1e5\n' >corpus/mesh/bh-bare
printf 'periods 1\nbegin filament\nmirror NIL\n1 0 0 5\n0 1 0 5\n-1 0 .2 5\n0 -1 0 5\n1 0 0 0 1 a\nend\n' >corpus/coils/makegrid
printf '0,2,0,0,0,0\n0,1,0,0,1,0\n0,0,.1,0,0,0\n' >corpus/coils/fourier
printf 'coil;x (mm);y;z;I\n;;mm;mm;kA\na;90;0;0;1\na;0;90,5;0;1\na;-90;0;0;1\nb;90;0;9;2\nb;0;90;9;2\nb;-90;0;9;2\n' >corpus/coils/columns
printf '4.75e0 MA/cm^2' >corpus/units/density
printf -- '-196.15 °C' >corpus/units/temperature

fuzz() {
    if ! "tests/fuzz/fuzz_$2" "corpus/$2" -max_total_time="$1" -max_len=8192 -timeout=25 \
        -rss_limit_mb=4096 >"$2.log" 2>&1; then
        tail -n 60 "$2.log"
        return 1
    fi
    echo "$2: $(tail -n 1 "$2.log")"
}
export -f fuzz
printf '%s\n' "${targets[@]}" | xargs -n 1 -P "$(nproc)" bash -c 'fuzz "$@"' fuzz "$seconds"
