// A transformer for what Vite imports and Jest cannot: style sheets, the addresses of images, and plain text.
const { relative, sep } = require('node:path');

const STYLES = /\.(css|less|sass|scss|styl|pcss)$/;
const IMAGES_AND_MEDIA = /\.(apng|avif|bmp|gif|ico|jpe?g|png|svg|webp|mp3|mp4|ogg|wav|webm|woff2?|eot|[ot]tf|pdf)$/;

/**
 * @param {string} text
 * @param {string} file
 * @param {{ config: { rootDir: string } }} options
 */
exports.process = (text, file, { config }) => {
  const classNames = "new Proxy({}, { get: (_, name) => (name === '__esModule' ? false : name) })";
  const address = `/${relative(config.rootDir, file).replaceAll(sep, '/')}`;
  const value = STYLES.test(file) ? classNames : JSON.stringify(IMAGES_AND_MEDIA.test(file) ? address : text);
  return { code: `module.exports = ${value};` };
};
