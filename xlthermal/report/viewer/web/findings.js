// The verdict, the checks and each member's worst values. All of them were put into words as for the report.

function showFindings(wording, goToExtreme) {
  const { verdict, conclusion, reasons, checks, members } = wording.description;
  byId("verdict").className = verdict ?? "";
  byId("verdict").textContent = wording.of(conclusion);
  byId("reasons").replaceChildren(...reasons.map((reason) => html("li", {}, reason)));
  byId("checks").replaceChildren(...checks.map((check) => checkRow(check, wording)));
  byId("members").replaceChildren(...members.flatMap((member) => [
    html("h3", {}, wording.of(member.name), html("span", { class: member.verdict ?? "" }, wording.of(member.outcome))),
    html("div", { class: "extremes" }, ...member.extremes.map((extreme) => extremeButton(extreme, wording, goToExtreme))),
  ]));
}

function checkRow(check, wording) {
  const cells = [wording.of(check.label), check.value[wording.units], check.limit[wording.units]];
  const outcome = html("td", { class: check.verdict ?? "" }, wording.of(check.outcome));
  return html("tr", {}, ...cells.map((text) => html("td", {}, text)), outcome);
}

/** An index that stands for no tension has no place and no age to go to. */
function extremeButton(extreme, wording, goToExtreme) {
  const age = extreme.point ? ` (${wording.say("days", { age: extreme.age.toFixed(1) })})` : "";
  const value = html("b", {}, extreme.value[wording.units]);
  const button = html("button", { "data-measure": extreme.measure }, `${wording.of(extreme.label)} `, value, age);
  button.disabled = !extreme.point;
  button.onclick = () => goToExtreme(extreme);
  button.point = extreme.point;
  return button;
}

function markChosenExtreme(point) {
  for (const button of byId("members").querySelectorAll("button")) {
    button.setAttribute("aria-pressed", button.point === point);
  }
}
