// The panel beside the screen, and the boxes that are drawn over it. Names come from the daemon's
// clients, and so go into the page only as text.

import {canvas, colourAt, pixelAt} from "./picture.js";

const FLASH_MS = 400;
const FLASHES_MAX = 600;
const RATE_SPAN_MS = 1000;

const byId = id => document.getElementById(id);
let scene = {layers: [], outputs: []};
let chosen = null; // the name of the layer that the pointer is on in the list
let cursor = null;
let flips = []; // recent samples of the time and the count
let rateTimer = null;

function element(tag, text, className = "") {
    return Object.assign(document.createElement(tag), {textContent: text, className});
}

function boxElement([x, y, width, height], text = "", className = "") {
    const box = element("div", text, className);
    const across = value => `${100 * value / canvas.width}%`;
    const down = value => `${100 * value / canvas.height}%`;
    Object.assign(box.style,
        {left: across(x), top: down(y), width: across(width), height: down(height)});
    return box;
}

function drawBoxes() {
    const all = byId("show-boxes").checked;
    const layers = scene.layers.filter(
        (layer, index) => layer.name === chosen || (all && index > 0 && layer.visible));
    const outputs = all && scene.outputs.length > 1 ? scene.outputs : [];
    byId("boxes").replaceChildren(
        ...outputs.map(output => boxElement(output.box, output.name, "output")),
        ...layers.map(layer =>
            boxElement(layer.box, layer.name, layer.name === chosen ? "chosen" : "")));
}

function listItem({name, box: [x, y, width, height]}, ...remarks) {
    const item = element("li", name);
    const facts = [`${width}×${height} at ${x}, ${y}`, ...remarks].filter(Boolean);
    item.append(element("small", facts.join("; ")));
    return item;
}

function showScene(update) {
    scene = update;
    byId("layers").replaceChildren(...[...scene.layers].reverse().map(layer => {
        const opacity = layer.opacity < 1 && `${Math.round(100 * layer.opacity)}%`;
        const item = listItem(layer, `z ${layer.z}`, opacity, !layer.visible && "hidden");
        item.dataset.layer = layer.name;
        return item;
    }));
    byId("outputs").replaceChildren(
        ...scene.outputs.map(output => listItem(output, !output.lit && "dark")));
    drawBoxes();
}

function flash(damage) {
    const overlay = byId("damage");
    for (const box of damage.slice(0, Math.max(FLASHES_MAX - overlay.childElementCount, 0))) {
        const shade = overlay.appendChild(boxElement(box));
        shade.animate({opacity: [1, 0]}, FLASH_MS).onfinish = () => shade.remove();
    }
}

// The count is the daemon's, so frames that this page has missed are in it.
function showRate(count) {
    const now = performance.now();
    flips = flips.filter(([, before]) => before <= count).concat([[now, count]]);
    while (flips.length > 1 && flips[1][0] <= now - RATE_SPAN_MS)
        flips.shift();
    byId("rate").textContent = count - flips[0][1];
    clearTimeout(rateTimer);
    if (count > flips[0][1])
        rateTimer = setTimeout(showRate, RATE_SPAN_MS / 2, count);
}

function showStats(stats) {
    const time = name => `${(stats[name] / 1e6).toFixed(2)} ms`;
    const pacer = scene.outputs.find(output => output.paces && `${output.name}.flips` in stats);
    showRate(stats[pacer ? `${pacer.name}.flips` : "flips"]);
    byId("draw-last").textContent = time("frame_time_last_ns");
    byId("draw-max").textContent = time("frame_time_max_ns");
    byId("present").textContent = time("present_time_mean_ns");
}

function showCursor(send) {
    if (!cursor)
        return;
    byId("place").textContent = cursor.join(", ");
    byId("colour").textContent = byId("swatch").style.background = colourAt(cursor);
    send(`tag ${cursor.join(" ")}`);
}

export function inspect(update, send) {
    if (update.layers)
        showScene(update);
    if (update.stats)
        showStats(update.stats);
    if (update.damage && byId("show-damage").checked)
        flash(update.damage);
    if (update.hit) {
        byId("layer").textContent = update.hit.layer;
        byId("tag").textContent = update.hit.tag;
    }
    if (update.boxes)
        showCursor(send);
}

export function followCursor(send) {
    for (const type of ["pointermove", "pointerdown"]) {
        canvas.addEventListener(type, event => {
            cursor = pixelAt(event);
            showCursor(send);
        });
    }
    for (const type of ["pointerover", "pointerleave"]) {
        byId("layers").addEventListener(type, event => {
            const item = event.target.closest("li");
            chosen = item && item.dataset.layer;
            drawBoxes();
        });
    }
    byId("show-boxes").addEventListener("change", drawBoxes);
}
