// Draws the warm ratios as bars that grow from 1, on a scale of powers of two.
const [WIDTH, LABELS, ROW, TOP] = [860, 440, 20, 44];

const escape = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
const label = (x, y, anchor, text, more = "") =>
  `<text x="${x.toFixed(1)}" y="${y}" text-anchor="${anchor}"${more}>${escape(text)}</text>`;

export function chart(rows) {
  const powers = rows.map(({ warm }) => Math.log2(warm.ratio));
  const [low, high] = [Math.floor(Math.min(-1, ...powers)), Math.ceil(Math.max(1, ...powers))];
  const x = (power) => LABELS + 40 + ((power - low) / (high - low)) * (WIDTH - LABELS - 80);
  const height = TOP + ROW * rows.length + 10;

  const grid = Array.from({ length: high - low + 1 }, (_, i) => low + i).flatMap((power) => [
    `<path d="M${x(power).toFixed(1)} ${TOP - 4}V${height - 8}" stroke="${power ? "#ddd" : "#333"}"/>`,
    label(x(power), TOP - 9, "middle", power < 0 ? `1/${2 ** -power}` : String(2 ** power)),
  ]);
  const bars = rows.flatMap(({ title, warm: { peer, ratio } }, i) => {
    const [y, end, faster] = [TOP + ROW * i, x(powers[i]), ratio < 1];
    const box = `x="${Math.min(end, x(0)).toFixed(1)}" y="${y + 3}" width="${Math.abs(end - x(0)).toFixed(1)}"`;
    return [
      label(LABELS, y + 14, "end", `${title}, against ${peer}`),
      `<rect ${box} height="14" fill="${faster ? "#1f77b4" : "#d9822b"}"/>`,
      label(end + (faster ? -4 : 4), y + 14, faster ? "end" : "start", ratio.toFixed(2)),
    ];
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${height}" font-family="sans-serif" font-size="12" fill="#222">`,
    `<title>The time of nextiter over that of the fastest peer</title>`,
    `<rect width="100%" height="100%" fill="#fff"/>`,
    label(x(0) - 8, 16, "end", "nextiter is faster", ' font-weight="bold"'),
    label(x(0) + 8, 16, "start", "slower", ' font-weight="bold"'),
    ...grid,
    ...bars,
    "</svg>\n",
  ].join("\n");
}
