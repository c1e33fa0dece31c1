// A figure as a picture that stands alone: title, warnings, plot, legend, caption and settings.

const SHEET = { width: 800, margin: 16, line: 18, key: 28, gap: 18 };
const SHEET_ROOM = SHEET.width - 2 * SHEET.margin;
const PNG_DENSITY = 3;

/** Text as lines no wider than `room`. A word that is longer is broken where it must be. */
function wrapped(text, room, size, weight) {
  const fits = (line) => textWidth(line, size, weight) <= room;
  const lines = [""];
  for (const word of text.split(/(?<= )/)) {
    for (const piece of fits(word) ? [word] : [...word]) {
      if (fits(lines.at(-1) + piece)) lines.push(lines.pop() + piece);
      else lines.push(piece);
    }
  }
  return lines.map((line) => line.trimEnd()).filter(Boolean);
}

/** A block of a sheet is { height, draw(context) }, and draws from its own top left corner. */
function textBlock(text, style) {
  const lines = wrapped(text, SHEET_ROOM, style.size, style.weight);
  const pitch = style.size + 5;
  return {
    height: lines.length > 0 ? lines.length * pitch + 4 : 0,
    draw: (context) =>
      lines.forEach((line, at) =>
        drawText(context, line, 0, (at + 0.5) * pitch, { align: "left", ...style }),
      ),
  };
}

function legendBlock(entries) {
  let [x, row] = [0, 0];
  const placed = entries.map((entry) => {
    const lines = wrapped(entry.label, SHEET_ROOM - SHEET.key, 13);
    const width = SHEET.key + (lines.length > 1 ? SHEET_ROOM : textWidth(entry.label, 13));
    if (x > 0 && x + width > SHEET_ROOM) [x, row] = [0, row + 1];
    const place = [x, (row + 0.5) * SHEET.line];
    [x, row] = [x + width + SHEET.gap, row + Math.max(0, lines.length - 1)];
    return { entry, lines, place };
  });
  const style = { align: "left", colour: COLOURS.ink, size: 13 };
  return {
    height: entries.length > 0 ? (row + 1) * SHEET.line + 6 : 0,
    draw(context) {
      for (const { entry, lines, place } of placed) {
        drawKey(context, entry, place);
        lines.forEach((line, at) =>
          drawText(context, line, place[0] + SHEET.key, place[1] + at * SHEET.line, style),
        );
      }
    },
  };
}

/** What the page warns of, which must not be lost when a figure leaves it. */
const warnings = () =>
  [...document.querySelectorAll("#unsafe, #reason, .remarks li")]
    .filter((warning) => !warning.hidden)
    .map((warning) => warning.textContent);

/** The whole picture of a figure, as a block. */
function sheetOf(figure) {
  const held = Object.entries({ ...data.setup.held, ...figure.held() });
  const settings = held.map(([key, value]) => `${key}=${value}`).join(", ");
  const height = figure.savedHeight(SHEET_ROOM);
  const subject = [data.setup.id, byId("status")?.textContent, figure.moment()];
  const blocks = [
    textBlock(figure.title(), { size: 17, weight: 700, colour: COLOURS.ink }),
    textBlock(subject.filter(Boolean).join(", "), { size: 13 }),
    ...warnings().map((warning) => textBlock(warning, { size: 12, colour: COLOURS.warning })),
    { height: height + 6, draw: (context) => figure.draw(context, SHEET_ROOM, height) },
    legendBlock(figure.entries),
    textBlock(figure.caption.textContent, { size: 12 }),
    textBlock(settings && `Settings: ${settings}`, { size: 12 }),
  ];
  const whole = blocks.reduce((sum, block) => sum + block.height, 2 * SHEET.margin);
  return {
    height: whole,
    draw(context) {
      context.fillStyle = "#fff";
      context.fillRect(0, 0, SHEET.width, whole);
      let top = SHEET.margin;
      for (const block of blocks) {
        context.save();
        context.translate(SHEET.margin, top);
        block.draw(context);
        context.restore();
        top += block.height;
      }
    },
  };
}

/** For each format, the address of a sheet's picture. */
const PICTURES = {
  png(sheet) {
    const canvas = element("canvas");
    sheet.draw(cleared(canvas, SHEET.width, sheet.height, PNG_DENSITY));
    return canvas.toDataURL();
  },
  svg(sheet) {
    const context = new SvgContext(SHEET.width, sheet.height);
    sheet.draw(context);
    return URL.createObjectURL(new Blob([context.toString()], { type: "image/svg+xml" }));
  },
};

function download(figure, format, href) {
  const name = `${data.setup.id}-${figure.root.id}.${format}`;
  Object.assign(element("a"), { href, download: name }).click();
}

function saveFigure(figure, format) {
  download(figure, format, PICTURES[format](sheetOf(figure)));
  // The figure has been laid out for the sheet.
  figure.redraw();
}
