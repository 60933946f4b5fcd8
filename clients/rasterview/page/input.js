// Sends the mouse, touches, the wheel and keys to the screen. remote.h has the commands.

import {canvas, pixelAt} from "./picture.js";

const FINGERS = 10;
const WHEEL_NOTCH = [100, 3, 1]; // in pixels, lines and pages
const XKB_NAMES = {
    " ": "space", Enter: "Return", Backspace: "BackSpace", PageUp: "Prior", PageDown: "Next",
    ArrowLeft: "Left", ArrowRight: "Right", ArrowUp: "Up", ArrowDown: "Down", ContextMenu: "Menu",
};
const NOT_SENT = [
    "Shift", "Control", "Alt", "AltGraph", "Meta", "CapsLock", "Dead", "Unidentified",
];

const fingers = new Array(FINGERS).fill(null); // the pointerId that each stands for
const keys = new Map(); // the name that was sent for each key that is down

function keyName(event) {
    const typed = [...event.key].length === 1;
    const plain = event.getModifierState("AltGraph");
    const prefixes = [[event.ctrlKey && !plain, "ctrl+"], [event.altKey && !plain, "alt+"],
                      [event.metaKey, "super+"], [event.shiftKey && !typed, "shift+"]];
    return prefixes.map(([held, prefix]) => held ? prefix : "").join("") +
        (XKB_NAMES[event.key] || event.key);
}

// `isAllowed` says whether input may be sent now.
export function forwardInput(send, isAllowed) {
    const on = (type, handle) => canvas.addEventListener(type, event => {
        if (isAllowed())
            handle(event);
    }, {passive: false});

    function lift(event, command) {
        const finger = fingers.indexOf(event.pointerId);
        if (finger < 0)
            return;
        fingers[finger] = null;
        send(command(finger));
    }

    on("pointerdown", event => {
        lift(event, finger => `cancel ${finger}`); // its release was missed while cut off
        const finger = fingers.indexOf(null);
        if (event.button !== 0 || finger < 0)
            return;
        fingers[finger] = event.pointerId;
        canvas.setPointerCapture(event.pointerId);
        canvas.focus({preventScroll: true});
        send(`down ${finger} ${pixelAt(event).join(" ")}`);
    });
    on("pointermove", event => {
        if (fingers.includes(event.pointerId))
            send(`move ${fingers.indexOf(event.pointerId)} ${pixelAt(event).join(" ")}`);
    });
    on("pointerup", event => lift(event, finger => `up ${finger} ${pixelAt(event).join(" ")}`));
    on("pointercancel", event => lift(event, finger => `cancel ${finger}`));

    let turned = [0, 0]; // parts of a notch, as from a touchpad
    on("wheel", event => {
        event.preventDefault();
        turned = [event.deltaX, event.deltaY].map(
            (delta, axis) => turned[axis] + delta / WHEEL_NOTCH[event.deltaMode]);
        const notches = turned.map(Math.trunc);
        turned = turned.map(part => part % 1);
        if (notches.some(Boolean))
            send(`wheel ${pixelAt(event).join(" ")} ${notches.join(" ")}`);
    });

    function release(code) {
        if (keys.has(code))
            send(`key-up ${keys.get(code)}`);
        keys.delete(code);
    }

    on("keydown", event => {
        if (NOT_SENT.includes(event.key))
            return;
        event.preventDefault();
        if (keys.get(event.code) !== keyName(event))
            release(event.code);
        keys.set(event.code, keyName(event));
        send(`key-down ${keyName(event)}`);
    });
    on("keyup", event => release(event.code));
    on("blur", () => [...keys.keys()].forEach(release));
}
