// Shows one slide of a deck at a time.
const slides = [...document.querySelectorAll("section")];
const [back, next] = document.getElementsByTagName("button");
const [counter] = document.querySelectorAll("#counter");
const hasAddress = location.protocol !== "about:"; // it has none in a notebook's cell
let current = 0;

/**
 * The slide to return to, while the listing is shown for one of its lines.
 * @type {number | null}
 */
let interrupted = null;

/** @param {number} index */
function show(index) {
  current = Math.max(0, Math.min(slides.length - 1, index));
  interrupted = null;
  slides.forEach((slide, n) => slide.classList.toggle("shown", n === current));
  document.querySelector("li.current")?.classList.remove("current");
  counter.textContent = `${current + 1} / ${slides.length}`;
  back.disabled = current === 0;
  next.disabled = current === slides.length - 1;
  if (hasAddress) history.replaceState(null, "", `#${current + 1}`);
  scrollTo(0, 0);
}

/**
 * Any move from a listing that was called up leads back to the slide that called it.
 * @param {number} distance
 */
function move(distance) {
  show(interrupted ?? current + distance);
}

/** Shows the algorithm with this slide's line marked, or goes back from there. */
function toggleListing() {
  const line = Number(slides[current].querySelector("[data-line]")?.getAttribute("data-line"));
  if (!line) {
    move(0);
    return;
  }
  const origin = current;
  let index = current;
  while (!slides[index].querySelector("ol")) index--;
  show(index);
  slides[index].querySelectorAll("li")[line - 1].classList.add("current");
  interrupted = origin;
  back.disabled = false;
}

function followAddress() {
  show((parseInt(location.hash.slice(1), 10) || 1) - 1);
}

/** @type {Record<string, number>} */
const MOVES = {
  ArrowRight: 1, ArrowDown: 1, PageDown: 1, " ": 1, End: Infinity,
  ArrowLeft: -1, ArrowUp: -1, PageUp: -1, Home: -Infinity,
};

addEventListener("keydown", (event) => {
  if (event.altKey || event.ctrlKey || event.metaKey) return;
  const scrolls = document.documentElement.scrollHeight > innerHeight + 1;
  if (scrolls && (event.key === "ArrowDown" || event.key === "ArrowUp")) return;
  if (event.key.toLowerCase() === "l") {
    toggleListing();
  } else if (event.key in MOVES) {
    event.preventDefault();
    move(MOVES[event.key]);
  }
});
for (const label of document.querySelectorAll("[data-line]")) label.addEventListener("click", toggleListing);
back.onclick = () => move(-1);
next.onclick = () => move(1);
addEventListener("hashchange", followAddress);
document.body.className = "paged";
followAddress();
