// HTML from one of Fiabo's own templates. A click on one of its buttons sends that button's value back.

export default function ({ data, parentElement, setTriggerValue }) {
  const root = (parentElement.root ??= parentElement.appendChild(document.createElement("div")));
  if (root.shown !== data.html) {
    const left = root.querySelector(".scrolls")?.scrollLeft;
    root.innerHTML = root.shown = data.html;
    if (left) root.querySelector(".scrolls")?.scrollTo({ left }); // a column that was sorted stays in sight
  }
  root.onclick = ({ target }) => {
    const button = target.closest("button[value]");
    if (button) setTriggerValue("clicked", button.value);
  };
}
