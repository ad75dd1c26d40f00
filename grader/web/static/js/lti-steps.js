// The browser's part in the steps between an LMS and an assignment. See lms/logins.py.

// Canvas's mobile apps never reply, and its editor may lack the frame that it names.
const PATIENCE = 1500;

function lmsWindow() {
  return parent === window ? opener : parent;
}

function storageWindow(name) {
  if (name === "_parent") return lmsWindow();
  try {
    return lmsWindow()?.frames[name] ?? lmsWindow();
  } catch {
    return lmsWindow();
  }
}

function askStorage(subject, { frame, origin, key, value }) {
  const target = storageWindow(frame);
  if (!target) return Promise.resolve(null);
  const id = `${subject}-${crypto.getRandomValues(new Uint32Array(2)).join("-")}`;
  return new Promise((resolve) => {
    setTimeout(() => resolve(null), PATIENCE);
    addEventListener("message", ({ data, origin: sender }) => {
      const answers = data?.subject === `${subject}.response` && data.message_id === id;
      if (answers && sender === origin) resolve(data.error ? null : data);
    });
    target.postMessage({ subject, message_id: id, key, value }, origin);
  });
}

async function keepProof(step) {
  await askStorage("lti.put_data", step.dataset);
  location.replace(step.querySelector("a").href);
}

async function produceProof(form) {
  const reply = await askStorage("lti.get_data", form.dataset);
  if (typeof reply?.value === "string" && reply.value) {
    form.elements.proof.value = reply.value;
    form.submit();
  } else {
    form.hidden = true;
    document.getElementById("lti-by-hand").hidden = false;
  }
}

function offerOnce(section) {
  const form = section.querySelector("form[target]");
  form?.addEventListener("submit", () => {
    form.hidden = true;
    section.querySelector(".notice").hidden = false;
  });
}

function finishRegistration() {
  lmsWindow()?.postMessage({ subject: "org.imsglobal.lti.close" }, "*");
}

async function filterProblems(search) {
  const cards = [...document.querySelectorAll(".lti-problem")];
  let matches = null;
  const show = (fault = "") => {
    const chosen = cards.filter((card) => card.querySelector("input").checked);
    for (const card of cards) {
      card.hidden = !chosen.includes(card) && matches?.includes(card.querySelector("input").value) === false;
    }
    document.getElementById("lti-count").textContent = `${fault} ${chosen.length} chosen`.trim();
  };
  search.form.addEventListener("input", () => show());
  show();
  const { followSearch } = await import("./problem-search.js");
  followSearch(search, search.dataset.matches, (ids, fault) => {
    matches = ids;
    show(fault);
  });
}

const STEPS = {
  "lti-put": keepProof,
  "lti-get": produceProof,
  "lti-by-hand": offerOnce,
  "lti-registered": finishRegistration,
  "lti-search": filterProblems,
};

for (const [id, run] of Object.entries(STEPS)) {
  const element = document.getElementById(id);
  if (element) run(element);
}
