// The canvas: decoding updates onto it, its size on the page, and saving it.

export const canvas = document.getElementById("screen");
const context = canvas.getContext("2d", {willReadFrequently: true});
const room = document.getElementById("room");
const frame = document.getElementById("frame");
const zoom = document.getElementById("zoom");

// A zoom counts in the device's own pixels, so that each pixel of the screen gets as many.
function layOut() {
    const fitted = Math.min(room.offsetWidth / canvas.width, room.offsetHeight / canvas.height);
    const scale = Number(zoom.value) / devicePixelRatio || fitted;
    const round = zoom.value === "0" ? Math.floor : Number;
    frame.style.width = `${round(canvas.width * scale)}px`;
    frame.style.height = `${round(canvas.height * scale)}px`;
    frame.classList.toggle("magnified", scale * devicePixelRatio >= 2 || zoom.value === "1");
}

// Undoes the prediction that mirror.h describes. Returns where the next box's bytes start.
function paintBox([x, y, width, height], bytes, at) {
    const image = new ImageData(width, height);
    const out = new Uint8Array(image.data.buffer); // this wraps where ImageData's would clamp
    const stride = 4 * width;
    for (let row = 0, i = 0; row < height; row++) {
        let red = 0, green = 0, blue = 0;
        for (const end = i + stride; i < end; i += 4) {
            red += bytes[at++];
            green += bytes[at++];
            blue += bytes[at++];
            out[i] = red + (row ? out[i - stride] : 0);
            out[i + 1] = green + (row ? out[i + 1 - stride] : 0);
            out[i + 2] = blue + (row ? out[i + 2 - stride] : 0);
            out[i + 3] = 255;
        }
    }
    context.putImageData(image, x, y);
    return at;
}

export async function paint({size: [width, height], boxes}, compressed) {
    const stream = new Response(compressed).body.pipeThrough(new DecompressionStream("deflate"));
    const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
    if (canvas.width !== width || canvas.height !== height) {
        Object.assign(canvas, {width, height});
        layOut();
    }
    boxes.reduce((at, box) => paintBox(box, bytes, at), 0);
}

// The pixel of the screen that is under a pointer event, or nearest to it.
export function pixelAt(event) {
    const box = canvas.getBoundingClientRect();
    const nearest = (share, size) => Math.min(Math.max(Math.floor(share * size), 0), size - 1);
    return [nearest((event.clientX - box.left) / box.width, canvas.width),
            nearest((event.clientY - box.top) / box.height, canvas.height)];
}

export function colourAt([x, y]) {
    const channels = [...context.getImageData(x, y, 1, 1).data.subarray(0, 3)];
    return `#${channels.map(level => level.toString(16).padStart(2, "0")).join("")}`;
}

function save() {
    canvas.toBlob(blob => {
        const link = document.createElement("a");
        link.download = `screen-${new Date().toISOString().replace(/:|\..*/g, "")}.png`;
        link.href = URL.createObjectURL(blob);
        link.click();
        setTimeout(() => URL.revokeObjectURL(link.href), 60000);
    });
}

zoom.addEventListener("change", layOut);
new ResizeObserver(layOut).observe(room, {box: "border-box"});
document.getElementById("save").addEventListener("click", save);
