// Moves the drawing of the mount with the time slider.
const byId = (id) => document.getElementById(id);
const scene = JSON.parse(byId("mount").dataset.scene);
const slider = byId("time");

function set(element, attributes) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  return element;
}

function addToCompass(tag, attributes) {
  const compass = byId("compass");
  return compass.appendChild(set(document.createElementNS(compass.namespaceURI, tag), attributes));
}

function reach(id, [x2, y2], shown = true) {
  set(byId(id), { x2, y2, visibility: shown ? "visible" : "hidden" });
}

function show() {
  const at = Number(slider.value);
  const [sunX, sunY] = scene.sun[at];
  const day = scene.sunHeight[at] > 0;
  set(byId("panel"), { points: scene.corners[at].join(" "), fill: scene.faceSeen[at] ? "#3f7cb0" : "#d5dbe1" });
  set(byId("sun"), { cx: sunX, cy: sunY, visibility: day ? "visible" : "hidden" });
  reach("normal", scene.normal[at]);
  reach("ray", scene.sun[at], day);
  if (scene.target) reach("beam", scene.target, scene.states[at] === "tracking");
  const axes = scene.angles[at].map((angle, index) => `axis ${index + 1} at ${angle.toFixed(2)}°`).join(", ");
  byId("readout").textContent = `${scene.times[at]}, ${scene.states[at]}\n${axes}, sun ${scene.sunHeight[at]}° high`;
}

const [footX, footY] = scene.foot;
scene.compass.forEach(([x, y], index) => {
  addToCompass("line", { x1: footX, y1: footY, x2: x, y2: y, stroke: "#b8c0c8" });
  addToCompass("text", { x: x + 0.13 * (x - footX), y: y + 0.2 * (y - footY) + 4 }).textContent = "NESW"[index];
});
reach("post", scene.foot);

let player = null;
byId("play").onclick = () => {
  const advance = () => {
    slider.value = (Number(slider.value) + 3) % scene.times.length;
    show();
  };
  player = player ? clearInterval(player) : setInterval(advance, 30);
  byId("play").textContent = player ? "Pause" : "Play";
};
slider.max = scene.times.length - 1;
slider.value = scene.sunHeight.indexOf(Math.max(...scene.sunHeight));
slider.oninput = show;
show();
