#!/usr/bin/env bash
# Make the page's copy of the parts of D3 that it uses, with their licences. Run it only to take a newer version.
set -euo pipefail
static="$(cd "$(dirname "$0")/../runtime/_app/static" && pwd)"
cd "$(mktemp -d)"

packages="d3-axis@3.0.1 d3-brush@3.0.1 d3-scale@4.0.3 d3-selection@3.0.1 d3-shape@3.2.1"
npm install --silent --no-package-lock $packages esbuild@0.28.2
cat > entry.js <<'END'
export { axisBottom, axisLeft, axisRight } from "d3-axis";
export { brushX } from "d3-brush";
export { scaleLinear, scaleLog } from "d3-scale";
export { select } from "d3-selection";
export { area, line } from "d3-shape";
END
npx esbuild entry.js --bundle --format=esm --minify --outfile="$static/d3.js" \
    --banner:js="// $packages, bundled by .ci/bundle_d3.sh. Do not edit. See d3-licences.txt."
tail -n +1 node_modules/{d3-*,internmap}/LICENSE | sed 's|node_modules/||' > "$static/d3-licences.txt"
