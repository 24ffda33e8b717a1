// A view with no perspective, and y upwards.

class Camera {
  constructor(canvas) {
    this.canvas = canvas;
    this.target = [0, 0, 0];
    this.metresAcross = 1; // of the shorter side of the canvas
    this.lookFrom(0, 0);
  }

  /** Both angles are in radians. With both at zero, x is to the right. */
  lookFrom(turn, tilt) {
    this.turn = turn;
    this.tilt = Math.max(-Math.PI / 2, Math.min(Math.PI / 2, tilt));
    const level = Math.cos(this.tilt);
    this.towardsEye = [Math.sin(turn) * level, Math.sin(this.tilt), Math.cos(turn) * level];
    this.right = [Math.cos(turn), 0, -Math.sin(turn)];
    this.up = cross(this.towardsEye, this.right);
  }

  get pixelsPerMetre() {
    return Math.min(this.canvas.clientWidth, this.canvas.clientHeight) / this.metresAcross;
  }

  /** Fills the canvas with a box, but for a margin for the axes and the legend. */
  fit(extent) {
    this.target = between(extent.low, extent.high, 0.5);
    const reach = (direction) => Math.max(...cornersOf(extent).map((corner) => dot(minus(corner, this.target), direction)));
    const room = (pixels, margin) => Math.max(pixels / 2 - margin, pixels / 4);
    const scale = Math.min(room(this.canvas.clientWidth, 150) / reach(this.right), room(this.canvas.clientHeight, 70) / reach(this.up));
    this.metresAcross *= this.pixelsPerMetre / scale;
  }

  /** Pixels from the left, pixels from the top, and metres towards the eye. */
  project(place) {
    const away = minus(place, this.target);
    const scale = this.pixelsPerMetre;
    return [
      this.canvas.clientWidth / 2 + scale * dot(away, this.right),
      this.canvas.clientHeight / 2 - scale * dot(away, this.up),
      dot(away, this.towardsEye),
    ];
  }

  /** Moves the picture by some pixels. */
  pan(right, down) {
    const shift = minus(times(this.up, down), times(this.right, right));
    this.target = plus(this.target, times(shift, 1 / this.pixelsPerMetre));
  }

  /** What is at the pixel stays there. */
  zoom(factor, x, y) {
    const [right, down] = [x - this.canvas.clientWidth / 2, y - this.canvas.clientHeight / 2];
    this.pan(-right, -down);
    this.metresAcross = Math.max(0.01, Math.min(1e4, this.metresAcross / factor));
    this.pan(right, down);
  }
}
