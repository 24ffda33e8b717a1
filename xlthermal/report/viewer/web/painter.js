// Draws surfaces with WebGL 2, in bands of colour.

const MOST_LEVELS = 24;
const NO_VALUE_COLOUR = [0.8, 0.8, 0.8];

const VERTEX_SHADER = `#version 300 es
  layout(location = 0) in vec3 place;
  layout(location = 1) in vec2 reading; // the value, and 1 if there is one
  uniform vec3 target;
  uniform mat3 toScreen;
  out vec3 fromTarget;
  centroid out vec2 value;
  void main() {
    fromTarget = place - target;
    value = reading;
    gl_Position = vec4(fromTarget * toScreen, 1.0);
  }`;

const FRAGMENT_SHADER = `#version 300 es
  precision highp float;
  in vec3 fromTarget;
  centroid in vec2 value;
  uniform vec4 cutPlane;
  uniform vec3 light;
  uniform bool isLine;
  uniform bool isShaded;
  uniform int levelCount;
  uniform float levels[${MOST_LEVELS}];
  uniform vec3 colours[${MOST_LEVELS + 1}];
  out vec4 colour;
  void main() {
    vec3 normal = cross(dFdx(fromTarget), dFdy(fromTarget));
    float facing = isShaded && length(normal) > 0.0 ? abs(dot(normalize(normal), light)) : 1.0;
    if (dot(vec4(fromTarget, 1.0), cutPlane) > 0.0) discard;
    int band = 0;
    while (band < levelCount && value.x > levels[band]) band++;
    vec3 paint = value.y > 0.5 ? colours[band] : vec3(${NO_VALUE_COLOUR});
    colour = vec4(isLine ? vec3(0.15) : paint * min(1.0, 0.76 + 0.3 * facing), 1.0);
  }`;

class Painter {
  constructor(canvas) {
    const gl = (this.gl = canvas.getContext("webgl2", { preserveDrawingBuffer: true })); // so that it prints
    this.program = gl.createProgram();
    for (const [kind, source] of [[gl.VERTEX_SHADER, VERTEX_SHADER], [gl.FRAGMENT_SHADER, FRAGMENT_SHADER]]) {
      const shader = gl.createShader(kind);
      gl.shaderSource(shader, source);
      gl.compileShader(shader);
      gl.attachShader(this.program, shader);
    }
    gl.linkProgram(this.program);
    if (!gl.getProgramParameter(this.program, gl.LINK_STATUS)) throw new Error(gl.getProgramInfoLog(this.program));
    gl.useProgram(this.program);
    gl.enable(gl.DEPTH_TEST);
    gl.enable(gl.POLYGON_OFFSET_FILL);
    gl.polygonOffset(1.5, 4); // lines are drawn over the faces on which they lie
    this.buffers = new Map();
  }

  /** Each layer is a surface, with the cut that trims it. `depth` is the size of the whole body. */
  paint(layers, nodal, bands, camera, depth) {
    const gl = this.gl;
    this.clear();
    this.setCamera(camera, depth);
    gl.uniform1i(this.uniform("levelCount"), bands.levels.length);
    gl.uniform1fv(this.uniform("levels"), bands.levels);
    gl.uniform3fv(this.uniform("colours"), bands.colours.flat());
    this.forgetAllBut(layers.map((layer) => layer.surface));
    for (const { surface, cut } of layers) {
      const plane = [0, 0, 0, cut ? beyondCut(cut, camera.target[cut.axis]) : 0];
      if (cut) plane[cut.axis] = cut.side;
      gl.uniform4fv(this.uniform("cutPlane"), plane);
      this.paintSurface(surface, nodal);
    }
  }

  clear() {
    const { gl, gl: { canvas } } = this;
    const [width, height] = [canvas.clientWidth, canvas.clientHeight].map((size) => Math.round(size * devicePixelRatio));
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    gl.viewport(0, 0, width, height);
    gl.clearColor(1, 1, 1, 1);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
  }

  setCamera(camera, depth) {
    const { gl, gl: { canvas } } = this;
    const light = plus(camera.towardsEye, times(camera.up, 0.5));
    gl.uniform3fv(this.uniform("target"), camera.target);
    gl.uniform3fv(this.uniform("light"), times(light, 1 / lengthOf(light)));
    gl.uniformMatrix3fv(this.uniform("toScreen"), false, [
      ...times(camera.right, (2 * camera.pixelsPerMetre) / canvas.clientWidth),
      ...times(camera.up, (2 * camera.pixelsPerMetre) / canvas.clientHeight),
      ...times(camera.towardsEye, -1 / (4 * depth)),
    ]);
  }

  paintSurface(surface, nodal) {
    const gl = this.gl;
    if (!this.buffers.has(surface)) {
      const [places, lines, readings] = [surface.places, surface.lines, []].map((own) => this.fill(gl.createBuffer(), own));
      this.buffers.set(surface, { places, lines, readings });
    }
    const held = this.buffers.get(surface);
    if (held.nodal !== nodal) {
      const readings = new Float32Array(2 * surface.vertices.length);
      surface.valuesOf(nodal).forEach((value, at) => Number.isNaN(value) || readings.set([value, 1], 2 * at));
      this.fill(held.readings, readings);
      held.nodal = nodal;
    }
    this.feed(0, held.places, 3);
    this.feed(1, held.readings, 2);
    gl.uniform1i(this.uniform("isLine"), 0);
    gl.uniform1i(this.uniform("isShaded"), surface.isShaded);
    gl.drawArrays(gl.TRIANGLES, 0, surface.vertices.length);
    this.feed(0, held.lines, 3);
    gl.disableVertexAttribArray(1);
    gl.uniform1i(this.uniform("isLine"), 1);
    gl.drawArrays(gl.LINES, 0, surface.lines.length / 3);
  }

  forgetAllBut(surfaces) {
    for (const [surface, held] of this.buffers) {
      if (surfaces.includes(surface)) continue;
      for (const buffer of [held.places, held.lines, held.readings]) this.gl.deleteBuffer(buffer);
      this.buffers.delete(surface);
    }
  }

  fill(buffer, numbers) {
    this.gl.bindBuffer(this.gl.ARRAY_BUFFER, buffer);
    this.gl.bufferData(this.gl.ARRAY_BUFFER, new Float32Array(numbers), this.gl.STATIC_DRAW);
    return buffer;
  }

  feed(attribute, buffer, width) {
    this.gl.bindBuffer(this.gl.ARRAY_BUFFER, buffer);
    this.gl.enableVertexAttribArray(attribute);
    this.gl.vertexAttribPointer(attribute, width, this.gl.FLOAT, false, 0, 0);
  }

  uniform(name) {
    return this.gl.getUniformLocation(this.program, name);
  }
}
