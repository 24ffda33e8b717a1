// Words and numbers in the reader's language and units. The words themselves come from `words.py`.

const HIGHEST_INDEX_SHOWN = 10; // above it, the stress is too slight for the stored digits

class Wording {
  constructor(description, language, units) {
    Object.assign(this, { description, language, units });
  }

  /** A text that is given in both languages. */
  of(text) {
    return text[this.language];
  }

  say(word, values = {}) {
    return this.of(this.description.words[word]).replace(/\[(\w+)\]/g, (_, name) => values[name]);
  }

  /** `quantity` is length, temperature, stress or ratio. A ratio of stress to strength is shown as the crack index. */
  shown(quantity, value) {
    if (quantity === "ratio") return value <= 0 ? Infinity : 1 / value;
    const { factor, offset } = this.unit(quantity);
    return value * factor + offset;
  }

  /** The reverse of `shown`. */
  stored(quantity, value) {
    if (quantity === "ratio") return 1 / Math.max(value, 1e-9);
    const { factor, offset } = this.unit(quantity);
    return (value - offset) / factor;
  }

  unit(quantity) {
    return this.description.units[this.units][quantity];
  }

  number(quantity, value) {
    const shown = this.shown(quantity, value);
    if (Number.isNaN(shown)) return "-";
    if (quantity === "ratio" && shown > HIGHEST_INDEX_SHOWN) return `> ${HIGHEST_INDEX_SHOWN}`;
    return shown.toFixed(this.unit(quantity).places).replace(/^-(?=[0.]+$)/, "");
  }

  amount(quantity, value) {
    return Number.isNaN(value) ? "-" : `${this.number(quantity, value)} ${this.unit(quantity).name}`.trim();
  }

  withUnit(label, quantity) {
    const name = this.unit(quantity).name;
    return name ? `${label} (${name})` : label;
  }

  place([x, y, z]) {
    const named = { solid: { x, y, z }, plane: { x, y }, ring: { r: Math.hypot(x, z), y } }[this.description.geometry];
    const listed = Object.entries(named).map(([axis, value]) => `${axis} = ${this.number("length", value)}`);
    return `${listed.join(", ")} ${this.unit("length").name}`;
  }
}
