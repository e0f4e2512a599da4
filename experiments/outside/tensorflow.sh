#!/usr/bin/env bash
# Builds @tensorflow/tfjs-node from the registries alone, for machines where its installer cannot download libtensorflow.
# The binding's source is in its npm package, and TensorFlow's C library is in the tensorflow-cpu wheel. Linux on x86-64.
#
#   experiments/outside/tensorflow.sh WORK_DIR
#   NODE_PATH=WORK_DIR/node_modules spanwise train --backend tensorflow ...
set -euo pipefail

if [ $# -ne 1 ]; then
  echo "usage: $0 WORK_DIR" >&2
  exit 2
fi
checkout=$(cd "$(dirname "$0")/../.." && pwd)
mkdir -p "$1"
cd "$1"
work=$PWD
package=$work/node_modules/@tensorflow/tfjs-node
tensorflow=$work/wheel/tensorflow

echo '{"private": true}' > package.json
# npm must not follow the links of an earlier run into the checkout.
rm -rf node_modules
npm install --silent --ignore-scripts --no-audit --no-fund @tensorflow/tfjs-node@4.22.0

# A second copy of tfjs-core would bring a second Tensor class.
for name in tfjs-core tfjs-backend-cpu; do
  rm -r "node_modules/@tensorflow/$name"
  ln -s "$checkout/node_modules/@tensorflow/$name" "node_modules/@tensorflow/$name"
done

if [ ! -d "$tensorflow" ]; then
  python3 -m pip install --quiet --no-deps --no-compile --target wheel tensorflow-cpu==2.19.1
fi

binding=$(cd "$package" && node -p 'require("@mapbox/node-pre-gyp").find(require("path").resolve("package.json"))')
mkdir -p "$(dirname "$binding")"
"${CXX:-g++}" -std=c++17 -O2 -shared -fPIC -DNAPI_VERSION=8 -DNODE_GYP_MODULE_NAME=tfjs_binding \
  -I "$checkout/node_modules/node-api-headers/include" -I "$tensorflow/include" \
  "$package"/binding/*.cc -o "$binding" \
  -L "$tensorflow" -l:libtensorflow_cc.so.2 -l:libtensorflow_framework.so.2 -Wl,-rpath,"$tensorflow"

cd "$checkout"
NODE_PATH=$work/node_modules TF_CPP_MIN_LOG_LEVEL=2 node experiments/outside/tensorflow.mjs
