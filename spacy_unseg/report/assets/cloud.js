
const CLOUD = { smallest: 13, gap: 3, fill: 0.5, tones: 4 };

// Places words along a spiral from the middle, the heaviest first. One that finds no room is left out.
// A word's area follows its weight, and together they take the share `fill` of the box.
function layOutCloud(words, width, height, measure) {
  const area = words.reduce((sum, [word, weight]) => sum + weight * measure(word), 0);
  const scale = Math.min(Math.sqrt((CLOUD.fill * width * height) / area), height / 4 / Math.sqrt(words[0][1]));
  const placed = [];
  const isFree = (box) =>
    box.left >= 0 && box.top >= 0 && box.right <= width && box.bottom <= height &&
    placed.every((other) =>
      box.right <= other.left || box.left >= other.right || box.bottom <= other.top || box.top >= other.bottom);
  for (const [word, weight] of words) {
    const size = Math.min(Math.max(scale * Math.sqrt(weight), CLOUD.smallest), (0.9 * width) / measure(word));
    const [across, down] = [size * measure(word) + 2 * CLOUD.gap, 1.1 * size + CLOUD.gap];
    for (let angle = 0, radius = 0; radius < 0.7; angle += 0.1, radius += 0.0003) {
      const left = width * (0.5 + radius * Math.cos(angle)) - across / 2;
      const top = height * (0.5 + radius * Math.sin(angle)) - down / 2;
      const box = { word, size, left, top, right: left + across, bottom: top + down };
      if (isFree(box)) {
        placed.push(box);
        break;
      }
    }
  }
  return placed;
}

// Fills an element of the page with a button for each [word, weight].
function drawCloud(element, words, choose) {
  const context = el("canvas", {}).getContext("2d");
  context.font = `600 100px ${getComputedStyle(element).fontFamily}`;
  const measure = (word) => Math.max(context.measureText(word).width / 100, 0.5);
  const boxes = words.length ? layOutCloud(words, element.clientWidth, element.clientHeight, measure) : [];
  element.replaceChildren(...boxes.map(({ word, size, left, top, right, bottom }, rank) => {
    const style = `left:${left}px;top:${top}px;width:${right - left}px;height:${bottom - top}px;font-size:${size}px`;
    return el("button", { class: `tone-${rank % CLOUD.tones}`, style, click: () => choose(word) }, word);
  }));
}
