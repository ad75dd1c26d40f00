// @ts-check
// Attaches a picture to the template being edited. Its hidden input holds the picture in base64.

const LARGEST_FILE = 10_000_000;
const LONGEST_DATA = 300_000;
const LONGEST_SIDES = [1400, 1000, 700, 500, 350];

/**
 * A photograph is far larger than a request may be, so it is made smaller here.
 * @param {ImageBitmap} image
 */
function encoded(image) {
  const canvas = document.createElement("canvas");
  for (const side of LONGEST_SIDES) {
    const scale = Math.min(1, side / Math.max(image.width, image.height));
    canvas.width = Math.ceil(image.width * scale);
    canvas.height = Math.ceil(image.height * scale);
    const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
    context.fillStyle = "white";
    context.fillRect(0, 0, canvas.width, canvas.height);
    context.imageSmoothingQuality = "high";
    context.drawImage(image, 0, 0, canvas.width, canvas.height);
    for (const type of ["image/png", "image/jpeg"]) {
      const data = canvas.toDataURL(type, 0.9).split(",")[1];
      if (data && data.length <= LONGEST_DATA) return data;
    }
  }
  return null;
}

class PictureField extends HTMLElement {
  connectedCallback() {
    const chooser = /** @type {HTMLInputElement} */ (this.querySelector("[type=file]"));
    const status = /** @type {HTMLElement} */ (this.querySelector("[role=status]"));
    chooser.addEventListener("change", async () => {
      const file = chooser.files?.[0];
      if (file) status.textContent = await this.#attach(file);
    });
  }

  /**
   * @param {File} file
   * @returns {Promise<string>} what to tell the author
   */
  async #attach(file) {
    if (file.size > LARGEST_FILE) return "Not attached: a picture may have 10 MB.";
    const data = await createImageBitmap(file).then(encoded, () => null);
    if (!data) return "Not attached: this is not a PNG, JPEG, GIF or WebP image.";
    const form = /** @type {HTMLFormElement} */ (this.closest("form"));
    /** @type {HTMLInputElement} */ (form.elements.namedItem("picture")).value = data;
    const source = /** @type {HTMLTextAreaElement} */ (form.elements.namedItem("source"));
    const isNamed = /^["']?picture["']? *:/m.test(source.value);
    if (!isNamed) {
      const entry = `picture:\n  file: ${JSON.stringify(file.name)}\n  alt: ""\n`;
      source.value = `${source.value.trimEnd()}\n\n${entry}`;
    }
    source.dispatchEvent(new CustomEvent("input", { detail: "picture" }));
    return isNamed ? "Attached." : "Attached. Now say what it shows, after alt: on the last line.";
  }
}

customElements.define("picture-field", PictureField);
