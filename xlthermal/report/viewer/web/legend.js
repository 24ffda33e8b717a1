// The bands of colour, and their legend.

/** For the painter: rising levels in the stored quantity, and a colour below, between and above them. */
function storedBands(field, wording) {
  const { levels, colours } = field.bands[wording.units];
  const stored = levels.map((level) => wording.stored(field.quantity, level));
  if (field.quantity !== "ratio") return { levels: stored, colours };
  return { levels: stored.reverse(), colours: [...colours].reverse() };
}

function showLegend(field, wording) {
  const { levels, colours } = field.bands[wording.units];
  const band = (colour, label, look = "band") => {
    const swatch = html("i", { style: `background: rgb(${colour.map((share) => Math.round(255 * share))})` });
    return html("div", { class: look }, swatch, html("span", {}, label));
  };
  // Each label stands at the lower edge of its band.
  const bands = colours.map((colour, at) => {
    const level = levels[at - 1];
    const isTarget = field.quantity === "ratio" && level === wording.description.target;
    return band(colour, at === 0 ? "" : isTarget ? `${level} ${wording.say("target")}` : `${level}`);
  });
  // No index is below zero, and the levels of temperature span all its values.
  const unused = { ratio: [bands[0]], temperature: [bands[0], bands.at(-1)], stress: [] }[field.quantity];
  for (const row of unused) row.firstChild.style.background = "none";
  byId("legend").replaceChildren(
    html("b", {}, wording.withUnit(wording.say(field.name), field.quantity)),
    ...bands.reverse(),
    field.quantity === "temperature" ? "" : band(NO_VALUE_COLOUR, wording.say("noValue"), "band apart"),
  );
}
