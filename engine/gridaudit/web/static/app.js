// Conveniences only: every page works without them.
"use strict";

// Files that are dropped add to those already chosen, and the limit is told before anything is sent.
for (const zone of document.querySelectorAll(".drop")) {
  const input = zone.querySelector("input");
  const clear = zone.querySelector("button");
  const show = () => {
    const files = [...input.files];
    const bytes = files.reduce((sum, file) => sum + file.size, 0);
    zone.querySelector("output").textContent = files.map((file) => file.name).join(" · ");
    clear.hidden = !files.length;
    input.setCustomValidity(bytes > Number(input.dataset.mostBytes) ? input.dataset.refusal : "");
  };
  input.addEventListener("change", show);
  clear.addEventListener("click", () => { input.value = ""; show(); });
  zone.addEventListener("dragover", () => zone.classList.add("over"));
  zone.addEventListener("dragleave", () => zone.classList.remove("over"));
  zone.addEventListener("drop", (event) => {
    const byName = new Map([...input.files, ...event.dataTransfer.files].map((file) => [file.name, file]));
    const all = new DataTransfer();
    byName.forEach((file) => all.items.add(file));
    input.files = all.files;
    zone.classList.remove("over");
    show();
  });
}
// A file that misses its zone must not take the place of the page.
for (const name of ["dragover", "drop"]) window.addEventListener(name, (event) => event.preventDefault());

// A form is sent once, and answers that are not saved are not left without a question.
let hasUnsavedAnswers = false;
document.querySelector("[data-keeps-answers]")?.addEventListener("change", () => { hasUnsavedAnswers = true; });
window.addEventListener("beforeunload", (event) => { if (hasUnsavedAnswers) event.preventDefault(); });
document.addEventListener("submit", (event) => {
  const form = event.target;
  if (form.hasAttribute("aria-busy")) event.preventDefault();
  if (form.hasAttribute("data-keeps-answers")) hasUnsavedAnswers = false;
  if (form.method === "post" && !hasUnsavedAnswers) form.setAttribute("aria-busy", "true");
});
window.addEventListener("pageshow", () => {
  for (const form of document.forms) form.removeAttribute("aria-busy");
});
document.querySelector("[data-back]")?.addEventListener("click", (event) => {
  if (history.length > 1) { event.preventDefault(); history.back(); }
});

// A report takes the height that it needs, so that the page has one scroll bar.
for (const frame of document.querySelectorAll("iframe.report")) {
  const fit = () => {
    const body = frame.contentDocument?.querySelector("main")?.parentElement;
    if (!body) return;
    body.style.cssText = "max-width: none; padding: .6rem 0; border: 0";
    body.parentElement.style.background = "none";
    const follow = () => { frame.style.height = `${body.offsetHeight + 4}px`; };
    new ResizeObserver(follow).observe(body);
    follow();
  };
  frame.addEventListener("load", fit);
  fit();
}

// The progress is renewed in place, so that the keyboard stays on Cancel. The server waits a moment before it answers.
async function followProgress(shown) {
  for (;;) {
    const answer = await fetch(location.href, { redirect: "manual" });
    const fresh = new DOMParser().parseFromString(await answer.text(), "text/html").querySelector("#progress");
    if (!fresh) return location.replace(location.href);
    if (fresh.innerHTML !== shown.innerHTML) shown.replaceChildren(...fresh.childNodes);
  }
}
const progress = document.querySelector("#progress");
if (progress) followProgress(progress);
