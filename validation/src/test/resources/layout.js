// Replaces the page with a list of what is wrong with its layout.
const faults = [];
const box = element => element.getBoundingClientRect();
if (document.querySelector("b")) faults.push("a level became markup");
if (!document.body.textContent.includes("<b>x</b>")) faults.push("the level is not shown");
if (document.documentElement.scrollWidth > document.documentElement.clientWidth) faults.push("the page scrolls sideways");
for (const cell of document.querySelectorAll("td, th, dd, figcaption")) {
  if (cell.scrollWidth > cell.clientWidth + 1) faults.push("spills: " + cell.textContent);
}
for (const svg of document.querySelectorAll("svg")) {
  const frame = box(svg);
  const parts = [...svg.querySelectorAll("text, g > g > line")];
  parts.forEach((part, i) => {
    const a = box(part);
    if (a.left < frame.left - 1 || a.right > frame.right + 1 || a.bottom > frame.bottom + 1) faults.push("cut off: " + part.textContent);
    for (const b of parts.slice(0, i).map(box)) {
      if (a.left < b.right && b.left < a.right && a.top + 1 < b.bottom && b.top + 1 < a.bottom) faults.push("overlaps: " + part.textContent);
    }
  });
}
document.body.textContent = "Faults: " + (faults.join("; ") || "none");
