// The mouse, or fingers, on the picture.

const CLICK_REACH = 4; // pixels that a pointer may move in a click
const RADIANS_PER_PIXEL = 0.008;

function followGestures(canvas, camera, { canTurn, onMove, onClick }) {
  const pressed = new Map();
  let travel = 0;

  canvas.addEventListener("contextmenu", (event) => event.preventDefault());
  canvas.addEventListener("pointerdown", (event) => {
    canvas.setPointerCapture(event.pointerId);
    travel = pressed.size ? Infinity : 0;
    pressed.set(event.pointerId, [event.offsetX, event.offsetY]);
  });
  canvas.addEventListener("pointermove", (event) => {
    if (!pressed.has(event.pointerId)) return;
    const [x, y] = pressed.get(event.pointerId);
    const [right, down] = [event.offsetX - x, event.offsetY - y];
    pressed.set(event.pointerId, [event.offsetX, event.offsetY]);
    travel += Math.hypot(right, down);
    const otherFinger = [...pressed].find(([id]) => id !== event.pointerId)?.[1];
    if (otherFinger) {
      const gapFrom = (x, y) => Math.max(1, Math.hypot(x - otherFinger[0], y - otherFinger[1]));
      camera.zoom(gapFrom(x + right, y + down) / gapFrom(x, y), ...otherFinger);
    } else if (canTurn && event.buttons === 1 && !event.shiftKey) {
      camera.lookFrom(camera.turn - right * RADIANS_PER_PIXEL, camera.tilt + down * RADIANS_PER_PIXEL);
    } else {
      camera.pan(right, down);
    }
    onMove();
  });
  canvas.addEventListener("pointerup", (event) => {
    const wasPressed = pressed.delete(event.pointerId);
    if (wasPressed && travel < CLICK_REACH && event.button === 0) onClick(event.offsetX, event.offsetY);
  });
  canvas.addEventListener("pointercancel", (event) => pressed.delete(event.pointerId));
  canvas.addEventListener("wheel", (event) => {
    event.preventDefault();
    camera.zoom(Math.exp(-Math.max(-100, Math.min(100, event.deltaY)) / 600), event.offsetX, event.offsetY);
    onMove();
  }, { passive: false });
}
