// The buttons and sliders. Each changes the viewer, and then all of them show its state.

const MILLISECONDS_PER_FRAME = 160;

class Controls {
  constructor(viewer) {
    this.viewer = viewer;
    this.player = null;
    this.isPaintDue = false;
    const { description } = viewer;
    byId("frame").max = description.days.length - 1;
    byId("cutting").hidden = viewer.isFlat;
    byId("ground-choice").hidden = !description.parts.some((part) => part.isGround);

    this.on("language", "change", () => this.reword());
    this.on("units", "change", () => this.reword());
    this.on("field", "change", ({ selectedIndex }) => (viewer.field = description.fields[selectedIndex]));
    this.on("frame", "input", ({ valueAsNumber }) => (viewer.frame = valueAsNumber));
    this.on("play", "click", () => (this.player ? this.pause() : this.play()));
    this.on("ground", "change", ({ checked }) => (viewer.showsGround = checked));
    this.on("home", "click", () => viewer.goHome());
    this.on("cut-axis", "change", ({ value }) => this.chooseCutAxis(value));
    this.on("cut-level", "input", ({ valueAsNumber }) => viewer.setCut({ ...viewer.cut, level: valueAsNumber }));
    this.on("cut-side", "click", () => {
      viewer.setCut({ ...viewer.cut, side: -viewer.cut.side });
      viewer.goHome();
    });
    followGestures(byId("scene"), viewer.camera, {
      canTurn: !viewer.isFlat,
      onMove: () => this.paintSoon(),
      onClick: (x, y) => this.change(() => viewer.choosePixel(x, y)),
    });
    new ResizeObserver(() => this.paintSoon()).observe(byId("stage"));

    byId("language").value = viewer.wording.language;
    byId("units").value = viewer.wording.units;
    this.reword();
  }

  on(id, event, act) {
    byId(id).addEventListener(event, () => this.change(() => act(byId(id))));
  }

  change(act) {
    act();
    this.showState();
    this.paintSoon();
  }

  paintSoon() {
    if (this.isPaintDue) return;
    this.isPaintDue = true;
    requestAnimationFrame(() => {
      this.isPaintDue = false;
      this.viewer.paint();
    });
  }

  chooseCutAxis(choice) {
    const { viewer } = this;
    if (choice === "") return viewer.setCut(null);
    viewer.cutThrough(viewer.point.place, Number(choice));
  }

  play() {
    const { viewer } = this;
    const last = viewer.description.days.length - 1;
    if (viewer.frame === last) viewer.frame = 0;
    const advance = () => (viewer.frame < last && !viewer.field.isOfWholeRun ? viewer.frame++ : this.pause());
    this.player = setInterval(() => this.change(advance), MILLISECONDS_PER_FRAME);
  }

  pause() {
    clearInterval(this.player);
    this.player = null;
  }

  /** Writes everything that depends only on the language and the units. */
  reword() {
    const { viewer, viewer: { description } } = this;
    const wording = (viewer.wording = new Wording(description, byId("language").value, byId("units").value));
    document.documentElement.lang = wording.language;
    for (const element of document.querySelectorAll("[data-word]")) element.textContent = wording.say(element.dataset.word);
    for (const element of document.querySelectorAll("[data-label]")) element.ariaLabel = wording.say(element.dataset.label);
    byId("title").textContent = description.title;
    byId("origin").textContent = description.origin;
    byId("hint").textContent = wording.say(viewer.isFlat ? "flatHint" : "solidHint");
    byId("index-note").textContent = wording.say(description.indexNote);
    byId("field").replaceChildren(...description.fields.map(({ name }) => html("option", { value: name }, wording.say(name))));
    showFindings(wording, (extreme) => this.change(() => {
      this.pause();
      viewer.goToExtreme(extreme);
    }));
  }

  showState() {
    const { viewer, viewer: { description, wording, field, frame, cut } } = this;
    byId("field").value = field.name;
    byId("ground").checked = viewer.showsGround;
    byId("index-note").hidden = field.quantity === "temperature";

    byId("frame").value = frame;
    byId("frame").disabled = byId("play").disabled = field.isOfWholeRun;
    byId("play").textContent = wording.say(this.player ? "pause" : "play");
    const now = `${wording.say("onDay", { day: description.days[frame].toFixed(2) })}\u2003${description.clocks[frame]}`;
    byId("time").textContent = field.isOfWholeRun ? wording.say("wholeRun") : now;

    byId("cut-axis").value = cut ? cut.axis : "";
    byId("cut-level").disabled = byId("cut-side").disabled = !cut;
    byId("cut-place").textContent = cut ? wording.amount("length", cut.level) : "";
    if (cut) Object.assign(byId("cut-level"), { min: viewer.extent.low[cut.axis], max: viewer.extent.high[cut.axis], value: cut.level });

    showLegend(field, wording);
    showHistory(viewer.point, field, frame, wording, (chosen) => this.change(() => (viewer.frame = chosen)));
    markChosenExtreme(viewer.point);
  }
}
