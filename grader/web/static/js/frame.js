// Inside an LMS there may be no cookies, so links and forms are fetched with the pass in a header,
// and the reply takes the place of the page. See framing.py.

import { currentPass, keepPass, send } from "./connection.js";

let root;
let shownPage;

export function start(shell) {
  const pass = shell.dataset.pass || history.state?.pass;
  if (!pass) {
    for (const part of shell.querySelectorAll("[data-state]")) {
      part.hidden = part.dataset.state !== "closed";
    }
    return;
  }
  const target = new URL(shell.dataset.target || location.href, location.href);
  root = target.pathname.slice(0, target.pathname.indexOf("/framed/") + "/framed/".length);
  keepPass(pass);
  document.addEventListener("click", followLink);
  document.addEventListener("submit", sendForm);
  addEventListener("popstate", () => {
    if (pageOf(location) === shownPage) keepPass(currentPass());
    else visit(location.href, {}, "replaceState");
  });
  new ResizeObserver(askForRoom).observe(document.documentElement);
  visit(target, {}, "replaceState");
}

function pageOf(address) {
  return address.pathname + address.search;
}

function isOurs(address) {
  return address.origin === location.origin && address.pathname.startsWith(root);
}

function followLink(event) {
  const link = event.target.closest("a[href]");
  if (!link || event.defaultPrevented) return;
  const address = new URL(link.href);
  if (!isOurs(address) || (address.hash && pageOf(address) === shownPage)) return;
  event.preventDefault();
  visit(address);
}

function sendForm(event) {
  const form = event.target;
  const action = event.submitter?.getAttribute("formaction") ?? form.getAttribute("action");
  const address = new URL(action ?? "", location.href);
  if (event.defaultPrevented || !isOurs(address)) return;
  event.preventDefault();
  const fields = new FormData(form, event.submitter);
  if (form.getAttribute("method") === "post") {
    visit(address, { method: "POST", body: fields });
  } else {
    address.search = new URLSearchParams(fields);
    visit(address);
  }
}

async function visit(address, options = {}, record = "pushState") {
  let response, body;
  try {
    response = await send(address, options);
    body = await response.blob();
  } catch {
    return complain("The server could not be reached. Check your connection and try again.");
  }
  const onward = response.headers.get("Frame-Location");
  if (onward) {
    const next = new URL(onward, location.href);
    return isOurs(next) ? visit(next, {}, record) : location.assign(next);
  }
  const disposition = response.headers.get("Content-Disposition");
  if (disposition) return download(body, disposition);

  const page = new DOMParser().parseFromString(await body.text(), "text/html");
  // A form's own address may take no GET, so a reload should find the page that held the form.
  const kept = record === "replaceState" ? history.state?.kept : undefined;
  if (!options.method) history[record]({ pass: currentPass(), kept }, "", address);
  shownPage = pageOf(location);
  document.body.replaceWith(document.adoptNode(page.body));
  document.title = page.title;
  scrollTo(0, 0);
  if (location.hash) document.getElementById(location.hash.slice(1))?.scrollIntoView();
  if (record === "pushState") document.querySelector("main")?.focus({ preventScroll: true });
  document.dispatchEvent(new Event("page-shown"));
}

function download(body, disposition) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(body);
  link.download = /filename="?([^";]+)/.exec(disposition)?.[1] ?? "download";
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

function complain(message) {
  document.getElementById("frame-trouble")?.remove();
  const notice = document.createElement("p");
  Object.assign(notice, { id: "frame-trouble", className: "notice bad", role: "alert" });
  notice.textContent = message;
  document.querySelector("main").prepend(notice);
  notice.scrollIntoView();
}

function askForRoom() {
  const height = Math.max(480, Math.ceil(document.documentElement.offsetHeight));
  parent.postMessage({ subject: "lti.frameResize", height }, "*");
}
