import { defineConfig, type Plugin } from "vite";

/** The page asks for `model.safetensors` beside itself, so the package needs no second copy of its model. */
const withoutModel: Plugin = {
  name: "without-model",
  enforce: "post",
  generateBundle(_, bundle): void {
    for (const name of Object.keys(bundle)) if (name.endsWith(".safetensors")) delete bundle[name];
  },
};

/** Builds the playground. It imports the built package, as a user's page would. */
export default defineConfig({
  root: "src/web",
  base: "./",
  logLevel: "warn",
  plugins: [withoutModel],
  build: { outDir: "../../dist/playground", emptyOutDir: true, assetsDir: "", reportCompressedSize: false },
});
