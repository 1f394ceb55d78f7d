import HtmlWebpackPlugin from "html-webpack-plugin";
import webpack from "webpack";

/** The page may load its own files and office.js, and may connect to nothing. */
const policy = [
  "default-src 'none'",
  // In Excel on the web, office.js loads MicrosoftAjax.js, which calls eval. The same keyword admits WebAssembly.
  "script-src 'self' 'unsafe-eval' https://appsforoffice.microsoft.com https://ajax.aspnetcdn.com/ajax/3.5/MicrosoftAjax.js",
  "worker-src 'self' blob:",
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data:",
  "base-uri 'none'",
  "form-action 'none'",
].join("; ");

/** What every bundle shares. Types are checked by `npm run typecheck`. */
const common = {
  mode: "production",
  context: import.meta.dirname,
  resolve: { extensions: [".ts", ".js"] },
  module: {
    rules: [
      { test: /\.ts$/, loader: "ts-loader", options: { transpileOnly: true }, resolve: { fullySpecified: false } },
    ],
  },
  performance: false,
};

/** The add-in's page, its script and the pane's chunks. `src/build/site.ts` writes the rest of the site. */
export const site = ({ directory, namespace = "" }) => ({
  ...common,
  name: "site",
  target: ["web", "es2022"],
  entry: { functions: "./src/excel/main.ts" },
  output: { path: directory, publicPath: "", chunkFilename: "[name].[contenthash:8].js" },

  plugins: [
    new HtmlWebpackPlugin({ template: "src/excel/index.html", templateParameters: { policy, namespace }, hash: true }),
  ],
});

const moduleIn = (path, filename) => ({ path, filename, module: true, chunkFormat: "module" });

/** The library in one file, for Node and for web pages. `src/build/package.ts` writes its entry from the catalogue. */
export const library = ({ directory }) => ({
  ...common,
  target: ["web", "es2022"],
  entry: "./src/generated/library.js",
  output: { ...moduleIn(directory, "parseval.js"), library: { type: "module" } },
});

/** The `parseval` command in one file. */
export const command = ({ directory }) => ({
  ...common,
  target: "node20.19",
  entry: "./src/cli/main.ts",
  output: moduleIn(directory, "cli.js"),
  // Paths are those of the installed package, found when it runs.
  module: { ...common.module, parser: { javascript: { url: false, importMeta: false } } },
  optimization: { minimize: false },
  plugins: [new webpack.BannerPlugin({ banner: "#!/usr/bin/env node", raw: true })],
});

export default [site({ directory: `${import.meta.dirname}/dist` })];
