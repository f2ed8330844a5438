// The parts that one Streamlit element carries. Each has a `frame`, and is kept from one run to the next.
// `Chart` comes from chart.js, which is put before this file.

// HTML from one of Fiabo's own templates.
class Markup {
  frame = document.createElement("div");

  show({ html }) {
    if (html === this.html || this.frame.querySelector("input:focus")) return; // typing is ahead of the server
    const left = this.frame.querySelector(".scrolls")?.scrollLeft;
    const focused = this.frame.querySelector("button:focus")?.value;
    this.frame.innerHTML = this.html = html;
    if (focused) this.frame.querySelector(`button[value="${CSS.escape(focused)}"]`)?.focus({ preventScroll: true });
    if (left) this.frame.querySelector(".scrolls")?.scrollTo({ left }); // a column that was sorted stays in sight
  }

  remove() {
    this.frame.remove();
  }
}

class Group {
  frame = document.createElement("div");
  members = new Map();

  show({ kind, parts }) {
    this.frame.className = `parts ${kind}`;
    const wanted = new Map(parts.map((part) => [`${part.kind} ${part.name}`, part]));
    for (const [id, member] of this.members) {
      if (wanted.has(id)) continue;
      member.remove();
      this.members.delete(id);
    }
    [...wanted].forEach(([id, part], place) => {
      const member = this.members.get(id) ?? new KINDS[part.kind]();
      const there = this.frame.children[place] ?? null;
      if (member.frame !== there) this.frame.insertBefore(member.frame, there);
      member.frame.dataset.part = part.name;
      member.show(part);
      this.members.set(id, member);
    });
  }

  remove() {
    this.members.forEach((member) => member.remove());
    this.frame.remove();
  }
}

const TYPING_PAUSE_MS = 250;
const KINDS = { chart: Chart, markup: Markup, stack: Group, pairs: Group };

export default function ({ data, parentElement, setTriggerValue }) {
  const root = (parentElement.root ??= new Group());
  if (!root.frame.parentElement) parentElement.append(root.frame);
  root.show(data);
  const send = (from) => setTriggerValue("clicked", { [from.closest("[data-part]").dataset.part]: from.value });
  root.frame.oninput = ({ target }) => {
    clearTimeout(root.typing);
    root.typing = setTimeout(() => target.isConnected && send(target), TYPING_PAUSE_MS);
  };
  root.frame.onclick = ({ target }) => {
    const button = target.closest("button[value]:not([aria-selected=true], [aria-pressed=true], [aria-current])");
    if (button) send(button);
  };
  root.frame.onkeydown = ({ key, target }) => {
    const beside = { ArrowLeft: target.previousElementSibling, ArrowRight: target.nextElementSibling }[key];
    if (target.role === "tab") beside?.focus();
  };
  return () => {
    root.remove();
    delete parentElement.root;
  };
}
