// The connection to rasterview. viewer.h describes its messages.

import {forwardInput} from "./input.js";
import {followCursor, inspect} from "./inspector.js";
import {paint} from "./picture.js";

const RETRY_MS = 2000;

let socket = null;
let state = {};
let owesReady = false;

function send(command) {
    if (socket.readyState === WebSocket.OPEN)
        socket.send(command);
}

function showStatus(text, cutOff) {
    document.getElementById("status").textContent = text;
    document.body.classList.toggle("cut-off", cutOff);
}

function showState() {
    const notice = document.getElementById("notice");
    notice.textContent = state.notice;
    notice.hidden = !state.notice;
    document.body.classList.toggle("control", state.control);
    const live = state.control ? "Live" : "Live, view only";
    if (!state.connected)
        showStatus("Cut off from rasterd; waiting for it", true);
    else
        showStatus(state.powered === false ? `${live}; the display is off` : live, false);
}

// A page that is out of sight asks for nothing.
function askForMore() {
    if (owesReady && !document.hidden) {
        owesReady = false;
        send("ready");
    }
}

async function takeUpdate({data, target}) {
    const end = 4 + new DataView(data).getUint32(0, true);
    const update = JSON.parse(new TextDecoder().decode(data.slice(4, end)));
    if (update.boxes)
        await paint(update, data.slice(end));
    if (target.readyState !== WebSocket.OPEN)
        return;
    state = {...state, ...update};
    showState();
    inspect(update, send);
    owesReady = true;
    askForMore();
}

function connect() {
    socket = new WebSocket(`ws://${location.host}/socket${location.search}`);
    socket.binaryType = "arraybuffer";
    socket.onmessage = takeUpdate;
    socket.onclose = ({reason}) => {
        state = {};
        showStatus(reason ? `Cut off: ${reason}` :
            "Cut off from rasterview. If it has restarted, open its new address", true);
        setTimeout(connect, RETRY_MS);
    };
}

connect();
forwardInput(send, () => state.control && state.connected);
followCursor(send);
document.addEventListener("visibilitychange", askForMore);
