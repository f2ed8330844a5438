// HTML from one of Fiabo's own templates. A click on one of its buttons sends that button's value back.

export default function ({ data, parentElement, setTriggerValue }) {
  const root = (parentElement.root ??= parentElement.appendChild(document.createElement("div")));
  if (root.shown !== data.html) root.innerHTML = root.shown = data.html;
  root.onclick = ({ target }) => {
    const button = target.closest("button[value]");
    if (button) setTriggerValue("clicked", button.value);
  };
}
