// What is in view now, and how it changes.

const OBLIQUE = { turn: 0.6, tilt: 0.4 }; // radians

class Viewer {
  constructor(description, tables) {
    Object.assign(this, { description, tables });
    this.body = makeBody(description, tables);
    this.outerSurfaces = outerSurfaces(this.body, description.parts.length);
    this.wholeExtent = extentOf(this.body, () => true);
    const isConcrete = (part) => !description.parts[part].isGround;
    this.extent = extentOf(this.body, isConcrete);
    this.ringSection = description.geometry === "ring" ? extentOf(sectionOf(tables), isConcrete) : null;
    this.isFlat = description.geometry === "plane";
    this.camera = new Camera(byId("scene"));
    this.painter = new Painter(byId("scene"));
    this.wording = new Wording(description, description.language, description.system);
    this.field = description.fields[0];
    this.frame = description.days.length - 1;
    this.showsGround = true;
    this.cut = null;
    this.closeUp = null;
    this.point = null;
    this.nodalValues = new Map();
  }

  /** The values of the field in view, at each node of the mesh. */
  get nodal() {
    const { name, isOfWholeRun } = this.field;
    const [row, size] = [isOfWholeRun ? 0 : this.frame, this.description.nodeCount];
    const key = `${name} ${row}`;
    if (!this.nodalValues.has(key)) this.nodalValues.set(key, this.tables[name].subarray(row * size, (row + 1) * size));
    return this.nodalValues.get(key);
  }

  /** The surfaces of the parts that have been cast, each with the cut that trims it. */
  get layers() {
    return this.description.parts.flatMap(({ firstFrame, isGround }, part) => {
      if ((firstFrame > this.frame && !this.field.isOfWholeRun) || (isGround && !this.showsGround)) return [];
      const outer = { surface: this.outerSurfaces[part], cut: this.cut };
      return this.cut ? [outer, { surface: this.cutSurfaces[part], cut: null }] : [outer];
    });
  }

  /** A cut has an axis, a level on it, and the side that is taken away: 1 or -1. Null is no cut. */
  setCut(cut) {
    this.cut = cut;
    this.closeUp = null;
    if (cut) this.cutSurfaces = cutSurfaces(this.body, this.description.parts.length, cut);
  }

  /** Cuts through a place, keeps the larger share of the structure, and looks at the cut. */
  cutThrough(place, axis) {
    const middle = (this.extent.low[axis] + this.extent.high[axis]) / 2;
    this.setCut({ axis, level: place[axis], side: place[axis] >= middle - 1e-3 ? 1 : -1 });
    this.goHome();
  }

  /** Looks at the cut, or else at the front. `closeUp` is a box to fill the picture, in place of all the concrete. */
  goHome(closeUp = null) {
    this.closeUp = closeUp;
    const { axis, side } = this.cut ?? { axis: 2, side: 1 };
    const facingCut = (axis === 0 ? Math.PI / 2 : 0) + (side < 0 && axis !== 1 ? Math.PI : 0);
    const tilt = axis === 1 ? 2 * side * OBLIQUE.tilt : OBLIQUE.tilt;
    if (this.isFlat) this.camera.lookFrom(0, 0);
    else this.camera.lookFrom(facingCut + OBLIQUE.turn, tilt);
    this.camera.fit(this.extentInView);
  }

  /** The box around what the cut leaves of the concrete. */
  get extentInView() {
    if (this.closeUp) return this.closeUp;
    const [low, high] = [[...this.extent.low], [...this.extent.high]];
    if (this.cut) {
      const { axis, level, side } = this.cut;
      (side > 0 ? high : low)[axis] = level;
    }
    return { low, high };
  }

  goToExtreme(extreme) {
    this.field = this.description.fields.find((field) => field.name === extreme.field);
    this.frame = extreme.frame;
    this.point = extreme.point;
    if (this.isFlat) this.goHome();
    else this.cutThrough(extreme.point.place, extreme.cutAxis);
    // The section of a ring is small beside its radius.
    if (this.ringSection) this.goHome(this.ringSection);
  }

  /** Chooses the node that is nearest to what a pixel shows, so that its values are the solver's own. */
  choosePixel(x, y) {
    const point = pointAtPixel(this.layers, this.camera, x, y);
    if (point === null) return;
    const { days, parts, fields, nodeCount } = this.description;
    const node = this.body.nodes[point];
    const { name, cast } = parts.findLast((part) => part.firstNode <= node);
    const [history, ofWholeRun] = [{}, {}];
    for (const field of fields) {
      if (field.isOfWholeRun) ofWholeRun[field.name] = this.tables[field.name][node];
      else history[field.quantity] = days.map((_, frame) => this.tables[field.name][frame * nodeCount + node]);
    }
    this.point = { block: name, place: placeIn(this.body.places, point), cast, history, ofWholeRun };
  }

  paint() {
    const depth = lengthOf(minus(this.wholeExtent.high, this.wholeExtent.low));
    this.painter.paint(this.layers, this.nodal, storedBands(this.field, this.wording), this.camera, depth);
    showOverlay(this.camera, this.extentInView, this.point.place, this.wording);
  }
}
